package sim

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/text/note"
)

// B is 1000 t exp(−t), which peaks at 1000 / e = 367.9 at time 1, and is 149.4 at time 3.
func TestWatchPeaks(t *testing.T) {
	const (
		chain  = "state A = 1000, B; flow a: A -> B = A; flow b: B -> = B; "
		coarse = chain + "time 0 to 9 every 3; "
		missed = "the highest row of B is 149.4, but between rows it reaches 367.9, at time 1"
	)
	for _, c := range []struct {
		name, model string
		watch       Watch
		want        string
	}{
		{"peak and its time", coarse + "measure p = peak(B); measure d = peak_time(B)", WatchMeasures, missed},
		{"lowest", coarse + "let free = 500 - B; measure p = -peak(-free)", WatchMeasures, "the lowest row of free is 350.6, but between rows it reaches 132.1"},
		{"a rate", coarse + "measure p = peak(rate(b))", WatchMeasures, "rate(b) is 149.4, but between rows it reaches 367.9"},
		{"a condition between rows", coarse + "measure d = first_time(B > 367)", WatchMeasures, "first_time misses that B > 367 holds for a while between two rows, at about time "},
		{"two conditions between rows", coarse + "measure d = first_time(B > 200 and A > 1)", WatchMeasures, "first_time misses"},
		{"a condition that lasts", coarse + "measure d = first_time(B > 100)", WatchMeasures, ""},
		{"a condition that never holds", coarse + "measure d = first_time(B > 400)", WatchMeasures, ""},
		{"a condition that comes late", coarse + "measure d = first_time(A < 2)", WatchMeasures, ""},
		{"states", coarse, WatchStates, missed},
		{"not asked", coarse + "measure p = peak(B)", WatchNothing, ""},
		{"close rows", chain + "time 0 to 9 every 0.3; measure p = peak(B)", WatchMeasures, ""},
		{"rounding noise", "state A = 1e6, B; flow a: A -> B = A / 3; time 0 to 9 every 3; measure p = peak(A + B - 1e6)", WatchMeasures, ""},
		{"an empty state", "state S, V; flow i: -> S = 1 + t; flow jab: S -> V = 300; time 0 to 9; measure p = peak(rate(jab))", WatchMeasures, ""},
		{
			name:  "cells",
			model: "group g = [x, y]; param k[g] = [0.5, 1]; state A[g] = 1000, B[g]; flow a: A -> B = k * A; flow b: B -> = k * B; time 0 to 9 every 3; measure p = peak(B)",
			watch: WatchMeasures, want: "B[y] is 149.4, but between rows it reaches 367.9, at time 1 (and likewise in 1 other group)",
		},
		{"before a move", "state X, Y; flow f: -> X = 10; at 2.5: move X from X to Y; time 0 to 3; measure p = peak(X)", WatchMeasures, "20, but between rows it reaches 25, at time 2.5"},
	} {
		for _, method := range []string{"ode", "stiff", "rk4"} {
			t.Run(c.name+"/"+method, func(t *testing.T) {
				p := newTestPlan(t, c.model, Options{Method: method})
				unwatched := runAlone(t, p)
				p.Watch = c.watch
				got := runAlone(t, p)
				if !slices.Equal(got.Rows, unwatched.Rows) || !floats.Same(got.Measures, unwatched.Measures) {
					t.Error("watching has changed the run")
				}
				told := slices.DeleteFunc(got.Notes, func(n note.Note) bool { return n.Kind != note.CoarseRows })
				if len(told) != min(len(c.want), 1) || c.want != "" && !strings.Contains(told[0].String(), c.want) {
					t.Errorf("got %v, want %q", told, c.want)
				}
			})
		}
	}
}
