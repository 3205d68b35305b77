package sim

import (
	"fmt"
	"math"
	"testing"
)

func TestProbes(t *testing.T) {
	checkClosedForms(t, []closedForm{
		{
			name: "measures",
			model: "state X, Y = 8; flow f: -> X = 1; flow g: Y -> = 1; time 0 to 6; measure top = peak(X * Y); " +
				"measure day = peak_time(X * Y); measure then = at(X, day + 0.5); measure half = first_time(X * Y > top / 2); " +
				"measure never = first_time(X > 9); measure soon = never < 3; measure f = total(f)",
			want: numbers{"top": 16, "day": 4, "then": 4.5, "half": 2, "never": math.NaN(), "soon": 0, "f": 6},
		},
	})
}

func TestProbeFailures(t *testing.T) {
	checkFailures(t, []failure{
		{"undefined in a row", "state X = 9\nmeasure m = peak(X / (t - 4))", "at time 4: 9 is divided by zero"},
	})
}

// B is t exp(−t), which peaks at time 1.
func TestProbeRising(t *testing.T) {
	const model = "state A = 1, B; flow a: A -> B = A; flow b: B -> = B; measure top = peak(B); time 0 to 2 every 0.25"
	for end, want := range map[float64]bool{0.75: true, 2: false} {
		t.Run(fmt.Sprint("to ", end), func(t *testing.T) {
			got := runAlone(t, newTestPlan(t, model, Options{End: &end})).Rising[0]
			if got != want {
				t.Errorf("rising is %v, want %v", got, want)
			}
		})
	}
}
