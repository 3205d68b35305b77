package sim

import (
	"math"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

// timer has Y = t, and X for how long a rule has been on.
const timer = "param k = 0; state X, Y; flow x: -> X = k; flow y: -> Y = 1; time 0 to 10; "

func TestPassing(t *testing.T) {
	var cases []closedForm
	for rule, want := range map[string]float64{
		"when Y == pi":                                    10 - math.Pi,
		"when t == pi":                                    10 - math.Pi,
		"when Y == 2.05 until Y^2 == 50":                  math.Sqrt(50) - 2.05,
		"when sin(Y) == 0.5 for 0.1":                      0.4,
		"when sin(Y) == 0.5 and Y > 4 for 0.1":            0.2,
		"when Y == 2.05 and Y > 4":                        0,
		"when Y == 20 or Y == 4.005":                      5.995,
		"when Y != 3":                                     10,
		"when not Y != pi":                                10 - math.Pi,
		"when floor(Y) == 4":                              6,
		"when Y > 6 and log(Y - 5) == 1":                  5 - math.E,
		"when t - 4 * floor(t / 4) == 1.005 for 0.5":      1.5, // and not as it falls from 4 to 0
		"when floor(t) - 4 * floor(t / 4) == 1 for 1.5":   4,
		"when if(Y > 5, 3, 1) == 2":                       0,
		"when steps(0: 1, 5: 3) + Y / 100 == 2":           0,
		"at 4: add 100 to Y; when Y == 50":                6,
		"when linear(0: 0, 2: 1, 10: 9) == 3.333 for 0.5": 0.5,
	} {
		cases = append(cases, closedForm{rule, timer + rule + ": k = 1", numbers{"X@10": want}})
	}
	checkClosedForms(t, cases)
}

// Births of about 100 a step pass 5,000 without meeting it, and stop then. One at a time, they pass 50.5 on the way to 51.
func TestPassingCounts(t *testing.T) {
	const births = "param k = 1000; state X; flow b: -> X = k; time 0 to 10; "
	if got := solve(t, births+"when X == 5000: k = 0", Options{Method: "binomial", Step: 0.1})["X@10"]; got < 5000 || got > 5200 {
		t.Errorf("binomial stops at %v", got)
	}
	for rule, want := range map[string]float64{"X == 50.5": 51, "X == 50": 50, "X > 6 and sqrt(X - 5) == 5.1": 32} {
		if got := solve(t, births+"when "+rule+": k = 0", Options{Method: "gillespie"})["X@10"]; got != want {
			t.Errorf("when %s, gillespie stops at %v, want %v", rule, got, want)
		}
	}
}

func TestPassingWarnsOfARestart(t *testing.T) {
	for rule, want := range map[string]bool{"when Y > 2 until Y == 5": true, "when Y == 2 until Y == 5": false} {
		if notes := runAlone(t, newTestPlan(t, timer+rule+": k = 1", Options{})).Notes; notes.Has(note.SuspectModel) != want {
			t.Errorf("%s has the notes %v", rule, notes)
		}
	}
}
