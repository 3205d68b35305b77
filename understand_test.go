package kermack_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/kermack/kermack"
)

func parsed(t *testing.T, text string) *kermack.Model {
	t.Helper()
	return checked(kermack.Parse("test", strings.ReplaceAll(text, ";", "\n")))(t)
}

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

const shares = `param R0 = 3 in [1, 4]; param u = 0 in [0, 1]; state s = 1 - 1e-4, i = 1e-4, r
	infect infection: s -> i = (1 - u) * R0 / 10 * s * i; flow recovery: i -> r = i / 10; time 0 to 600 every 0.05;`

// peakShare is the top of an SIR epidemic, from its first integral.
func peakShare(r0 float64) float64 { return 1 - (1+math.Log(r0*(1-1e-4)))/r0 }

func TestRtIsR0TimesTheSusceptibleShare(t *testing.T) {
	run := checked(parsed(t, shares).Run(t.Context(), kermack.Options{Rt: true, At: []float64{0, 30, 60, 600}}))(t)
	for i, s := range run.Columns["s"] {
		wantNear(t, "Rt", run.Columns["Rt"][i], 3*s, 1e-12)
	}
	if len(run.Columns) != 6 {
		t.Errorf("got the columns %v", run.Columns)
	}
}

// The shares are those of Ishigami and Homma (1990).
func TestSobolIndices(t *testing.T) {
	m := parsed(t, `param a = 0 in [-pi, pi]; param b = 0 in [-pi, pi]; param c = 0 in [-pi, pi]
		state Y = 20 + sin(a) + 7 * sin(b)^2 + 0.1 * c^4 * sin(a); time 0 to 1`)
	study := kermack.Study{Measure: "final(Y)", Samples: 8192}
	s := checked(m.Sensitivity(t.Context(), study, kermack.Options{Seed: 1, Threads: 1}))(t)
	for name, want := range map[string][2]float64{"a": {0.3139, 0.5576}, "b": {0.4424, 0.4424}, "c": {0, 0.2437}} {
		for i, e := range []kermack.Estimate{s.Parameters[name].First, s.Parameters[name].Total} {
			wantNear(t, name, e.Value, want[i], 0.01)
			if e.Lower > want[i] || e.Upper < want[i] || e.Upper-e.Lower > 0.08 {
				t.Errorf("%s has the interval %v, around %v", name, e, want[i])
			}
		}
	}
	if other := checked(m.Sensitivity(t.Context(), study, kermack.Options{Seed: 1, Threads: 3}))(t); other.Parameters["a"].First != s.Parameters["a"].First {
		t.Error("the threads changed the answer")
	}
	wantNote(t, checked(m.Sensitivity(t.Context(), kermack.Study{Measure: "final(Y)", Samples: 32}, kermack.Options{}))(t).Notes, "too few to rank")
	wantNote(t, checked(m.Sensitivity(t.Context(), kermack.Study{Measure: "final(Y)", By: "prcc"}, kermack.Options{}))(t).Notes, "may miss what matters")
}

// With y = a − b, the rank of y is F(y) for the
// triangular F, whose slope on a is 0.7 and whose variance is 1/12: PRCC² = 0.49 / (1 − 0.49).
func TestPRCC(t *testing.T) {
	m := parsed(t, "param a = 0 in [0, 1]; param b = 0 in [0, 1]; param idle = 0 in [0, 1]; state Y = 1 + a - b + 0 * idle; time 0 to 1")
	s := checked(m.Sensitivity(t.Context(), kermack.Study{Measure: "final(Y)", By: "prcc"}, kermack.Options{}))(t)
	for name, want := range map[string]float64{"a": math.Sqrt(0.49 / 0.51), "b": -math.Sqrt(0.49 / 0.51), "idle": 0} {
		wantNear(t, name, s.Parameters[name].PRCC.Value, want, 0.002+0.02*(1-math.Abs(want)))
	}
}

func TestDecaysSensitivity(t *testing.T) {
	m := parsed(t, "param k = 0.5 in [0, 1]; param start = 100; state X = start; flow loss: X -> = k * X; time 0 to 4")
	local := func(measure string) map[string]kermack.Influence {
		return checked(m.Sensitivity(t.Context(), kermack.Study{Measure: measure, By: "local", Vary: []string{"k", "start"}}, kermack.Options{}))(t).Parameters
	}
	wantNear(t, "k on what is left", local("final(X)")["k"].Elasticity.Value, -2, 1e-6)
	wantNear(t, "start on what is left", local("final(X)")["start"].Elasticity.Value, 1, 1e-6)
	wantNear(t, "k on the half-life", local("first_time(X < start / 2)")["k"].Elasticity.Value, -1, 2e-3)
	if kinked := local("max(k, 0.5)")["k"].Elasticity.Value; !math.IsNaN(kinked) {
		t.Errorf("a corner has the elasticity %v", kinked)
	}
	s := checked(m.Sensitivity(t.Context(), kermack.Study{Measure: "first_time(X < 50)", By: "prcc", Samples: 1024}, kermack.Options{}))(t)
	wantNear(t, "the runs with no value", float64(s.Missing), 1024*math.Ln2/4, 1)
	wantNote(t, s.Notes, "never came")
}

func TestTheLeastDistancing(t *testing.T) {
	m, goal := parsed(t, shares), kermack.Goal{Vary: []string{"u"}, Minimize: "u", SubjectTo: []string{"peak(i) <= 0.1"}}
	best := checked(m.Optimize(t.Context(), goal, kermack.Options{Threads: 1}))(t)
	wantNear(t, "the peak", peakShare(3*(1-best.Parameters["u"])), 0.1, 1e-5)
	if !best.Feasible || best.Measures["peak(i)"] > 0.1 || best.Notes != nil {
		t.Errorf("got %+v", best)
	}
	if other := checked(m.Optimize(t.Context(), goal, kermack.Options{Threads: 3}))(t); !reflect.DeepEqual(other, best) {
		t.Error("the threads changed the answer")
	}
	wantNote(t, checked(m.Optimize(t.Context(), goal, kermack.Options{To: 60}))(t).Notes, "push the peak past the end")
	wantNote(t, checked(m.Optimize(t.Context(), kermack.Goal{Vary: []string{"u=0:0.3"}, Minimize: "total(infection)"}, kermack.Options{To: 60}))(t).Notes, "infections rise after it")

	goal.Vary = []string{"u=0:0.2"}
	if closest := checked(m.Optimize(t.Context(), goal, kermack.Options{}))(t); closest.Feasible || closest.Parameters["u"] != 0.2 {
		t.Errorf("got %+v", closest)
	}
	never := checked(m.Optimize(t.Context(), kermack.Goal{Vary: []string{"u"}, Maximize: "first_time(i > 0.1)"}, kermack.Options{}))(t)
	if !math.IsNaN(never.Objective) || peakShare(3*(1-never.Parameters["u"])) > 0.1 && never.Parameters["u"] < 2./3 {
		t.Errorf("got %+v", never)
	}
	wantNote(t, never.Notes, "one of many")
}
