package policy

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// parseModel reads a model in which a semicolon ends a line.
func parseModel(t *testing.T, text string) *model.Model {
	t.Helper()
	loaded, err := load.Text("test", []byte(strings.ReplaceAll(text, ";", "\n")), ".")
	check(t, err)
	return loaded.Model
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

// wantNote looks for a note of some kind with some words. note.Of gives those of an error.
func wantNote(t *testing.T, notes note.List, kind note.Kind, words string) {
	t.Helper()
	if !slices.ContainsFunc(notes, func(n note.Note) bool { return n.Kind == kind && strings.Contains(n.String(), words) }) {
		t.Errorf("no note of the kind %s has %q: %q", kind, words, notes)
	}
}

// distancing is an SIR model in shares of the population, where u cuts transmission.
const distancing = `param R0 = 3 in [1, 4]; param u = 0 in [0, 1]; state s = 1 - 1e-4, i = 1e-4, r
	infect infection: s -> i = (1 - u) * R0 / 10 * s * i; flow recovery: i -> r = i / 10; time 0 to 600 every 0.05`

// peakShare is the peak of i for some u, from the first integral of the SIR equations.
func peakShare(u float64) float64 {
	r0 := 3 * (1 - u)
	return 1 - (1+math.Log(r0*(1-1e-4)))/r0
}

// newGoal returns a goal of minimising, with one factor and 1024 samples, that is ready for Design.
func newGoal(t *testing.T, text, vary, objective string, constraints ...string) *Goal {
	t.Helper()
	m := parseModel(t, text)
	g := &Goal{Job: &batch.Job{Model: m, Scenarios: m.Scenarios[:1]}, Samples: 1024}
	check(t, g.Parse([3]string{"vary", "objective", "constraint"}, []string{vary}, objective, constraints))
	return g
}

func answer(t *testing.T, g *Goal) *Goal {
	t.Helper()
	check(t, g.Design())
	check(t, g.Job.Prepare())
	check(t, g.Answer(t.Context()))
	return g
}
