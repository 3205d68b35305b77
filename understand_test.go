package kermack_test

import (
	"math"
	"strings"
	"testing"

	"github.com/kermack/kermack"
)

// parsed reads a model in which a semicolon ends a line.
func parsed(t *testing.T, text string) *kermack.Model {
	t.Helper()
	return checked(kermack.Parse("test", strings.ReplaceAll(text, ";", "\n")))(t)
}

// checked takes the results of a call, and ends the test if there is an error.
func checked[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

func wantNote(t *testing.T, notes []string, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(notes, "\n"), part) {
		t.Errorf("no note has %q: %q", part, notes)
	}
}

// shares is an SIR model in shares of the population, where u cuts transmission.
const shares = `param R0 = 3 in [1, 4]; param u = 0 in [0, 1]; state s = 1 - 1e-4, i = 1e-4, r
	infect infection: s -> i = (1 - u) * R0 / 10 * s * i; flow recovery: i -> r = i / 10; time 0 to 600 every 0.05;`

func TestRtIsR0TimesTheSusceptibleShare(t *testing.T) {
	run := checked(parsed(t, shares).Run(t.Context(), kermack.Options{Rt: true, At: []float64{0, 30, 60, 600}}))(t)
	for i, s := range run.Columns["s"] {
		wantNear(t, "Rt", run.Columns["Rt"][i], 3*s, 1e-12)
	}
	if len(run.Columns) != 6 {
		t.Errorf("got the columns %v", run.Columns)
	}
}

// Y is a + 2b for uniform a and b, so b has four fifths of the variance. At a = b = 1 its elasticity is 2/3.
func TestSensitivity(t *testing.T) {
	m := parsed(t, "param a = 1 in [0, 2]; param b = 1 in [0, 2]; state Y = a + 2 * b; time 0 to 1")
	study := func(t *testing.T, study kermack.Study) *kermack.Sensitivity {
		return checked(m.Sensitivity(t.Context(), study, kermack.Options{}))(t)
	}
	t.Run("sobol by default", func(t *testing.T) {
		b := study(t, kermack.Study{Measure: "final(Y)"}).Parameters["b"]
		wantNear(t, "the first-order index", b.First.Value, 0.8, 0.01)
		wantNear(t, "the total index", b.Total.Value, 0.8, 0.01)
		if !math.IsNaN(b.PRCC.Value) {
			t.Errorf("got the PRCC %v", b.PRCC)
		}
	})
	t.Run("prcc", func(t *testing.T) {
		s := study(t, kermack.Study{Measure: "final(Y) + first_time(Y > 2)", By: "prcc", Vary: []string{"b"}, Samples: 256})
		wantNear(t, "the PRCC", s.Parameters["b"].PRCC.Value, 1, 1e-6)
		wantNear(t, "the runs with no value", float64(s.Missing), 256./4, 1) // where b is below 1/2
		wantNote(t, s.Notes, "never came")
	})
	t.Run("local", func(t *testing.T) {
		b := study(t, kermack.Study{Measure: "final(Y)", By: "local"}).Parameters["b"]
		wantNear(t, "the elasticity", b.Elasticity.Value, 2./3, 1e-6)
	})
}

func TestOptimize(t *testing.T) {
	m := parsed(t, "param x = 0 in [0, 1]; state X = 4 * x; time 0 to 1")
	t.Run("feasible", func(t *testing.T) {
		goal := kermack.Goal{Vary: []string{"x"}, Maximize: "x", SubjectTo: []string{"final(X) <= 1"}}
		best := checked(m.Optimize(t.Context(), goal, kermack.Options{}))(t)
		wantNear(t, "x", best.Parameters["x"], 0.25, 1e-5)
		wantNear(t, "the objective", best.Objective, 0.25, 1e-5)
		wantNear(t, "X", best.Measures["final(X)"], 1, 1e-4)
		if !best.Feasible || best.Notes != nil {
			t.Errorf("got %+v", best)
		}
	})
	t.Run("infeasible", func(t *testing.T) {
		goal := kermack.Goal{Vary: []string{"x"}, Minimize: "x", SubjectTo: []string{"final(X) >= 5"}}
		closest := checked(m.Optimize(t.Context(), goal, kermack.Options{}))(t)
		if closest.Feasible || closest.Parameters["x"] != 1 {
			t.Errorf("got %+v", closest)
		}
		wantNote(t, closest.Notes, "at an end of its range")
	})
}
