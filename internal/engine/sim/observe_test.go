package sim

import (
	"math"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

func TestDifferenceTotals(t *testing.T) {
	checkClosedForms(t, []closedForm{
		{
			name:  "a flow's column counts those who moved",
			model: "state A = 1000; flow f: A -> = 0.1 * A; time 0 to 10 every 4",
			want:  numbers{"f@0": 0, "f@8": 1000 * (math.Exp(-0.4) - math.Exp(-0.8)), "f@10": 1000 * (math.Exp(-0.8) - math.Exp(-1))},
		},
	})
}

func TestObserveFailures(t *testing.T) {
	checkFailures(t, []failure{
		{"division by zero", "state X = 9\nlet y = X / (t - 4)", "m.epi:2:11: y has no value at time 4: 9 is divided by zero"},
		{"hidden by max", "state X = 9\nlet y = max(0, log(-X))", "no logarithm of -9"},
		{"measure", "state X\nmeasure m = 1 / final(X)", "the measure m has no value"},
	})
}

func TestBlankUndefined(t *testing.T) {
	result := runAlone(t, newTestPlan(t, "state X, Y = 9; let ratio = Y / X; time 0 to 1", Options{Method: "gillespie"}))
	if !slices.ContainsFunc(result.Rows, math.IsNaN) || !result.Notes.Has(note.NoValue) {
		t.Errorf("got the rows %v and the notes %v, want NaN and a note", result.Rows, result.Notes)
	}
}
