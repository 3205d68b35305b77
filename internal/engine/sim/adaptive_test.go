package sim

import (
	"math"
	"testing"
)

// Each X is the integral of a pulse that a long step could miss.
func TestAdaptiveFindsShortPulses(t *testing.T) {
	for _, c := range []struct {
		name, model string
		want        float64
	}{
		{"a window in time", "state X; flow f: -> X = if(t > 300.2 and t < 300.3, 10, 0)", 1},
		{"a Gaussian in time", "state X; flow f: -> X = exp(-(t - 300)^2)", math.Sqrt(math.Pi)},
		{"a window in a state", "state Y, X; flow y: -> Y = 1; flow f: -> X = if(Y > 50 and Y < 50.01, 100, 0)", 1},
		{"a triangle in a state", "state Y, X; flow y: -> Y = 1; flow f: -> X = max(0, 2 - abs(Y - 150))", 4},
		{
			name:  "a peak just above a threshold", // B peaks at 1/e, and passes the threshold for a fortieth of a day
			model: "param k = 0; state A = 1, B, X; flow a: A -> B = A; flow b: B -> = B; flow f: -> X = k; when B > 0.36785 for 3: k = 1",
			want:  3,
		},
		{"a square root that reaches 0", "state Y = 4, X; flow f: Y -> X = sqrt(Y)", 4},
		{"a crossing", "state A = 1, X; flow a: A -> = A; flow f: -> X = if(A < 0.5, 1, 0)", 400 - math.Ln2},
	} {
		for _, method := range []string{"ode", "stiff"} {
			t.Run(c.name+"/"+method, func(t *testing.T) {
				got := solve(t, c.model+"; time 0 to 400 every 400", Options{Method: method})["X@400"]
				if !near(got, c.want, 1e-6) {
					t.Errorf("got %v, want %v", got, c.want)
				}
			})
		}
	}
}

// A step across a jump has more error than its estimate says, but a hundred of them keep the promised 0.01%.
func TestAdaptiveFindsWeeklyPulses(t *testing.T) {
	got := solve(t, "state X; let d = t - 7 * floor(t / 7); flow f: -> X = if(d > 5 and d < 5.1, 1, 0); time 0 to 350", Options{})
	if !near(got["X@350"], 5, 1e-4) {
		t.Errorf("got %v, want 5", got["X@350"])
	}
}

// X falls as exp(−t) for 150 days, and then rises at the same rate.
func TestLowerAtolFollowsADeepTrough(t *testing.T) {
	const model = "param r = 0; state X = 1; flow in: -> X = r * X; flow out: X -> = X; from 150: r = 2; time 0 to 300 every 150"
	for _, method := range []string{"ode", "stiff"} {
		t.Run(method, func(t *testing.T) {
			got := solve(t, model, Options{Method: method})
			if !near(got["X@150"], math.Exp(-150), 1e-5) || !near(got["X@300"], 1, 1e-5) {
				t.Errorf("got %v", got)
			}
		})
	}
}

func TestAdaptiveFailures(t *testing.T) {
	checkFailures(t, []failure{
		{"blow-up", "state X = 1\nflow growth: -> X = X^2", "m.epi:2:6: X grows without bound at time 1"},
		{"pole", "state X\nflow f: -> X = 1 / abs(5 - t)", "at time 5"},
	})
}

// The powers are those of the two steppers. The bits of a float miss its logarithm to base 2 by up to 0.086,
// in the argument and in the result, so the ratio to math.Pow lies within 2^±(0.086 × (1 + |power|)).
func TestApproxPow(t *testing.T) {
	for _, power := range []float64{-0.1, -0.125} {
		for x := 1e-12; x < 1e12; x *= 1.37 {
			ratio := approxPow(x, power) / math.Pow(x, power)
			if math.Abs(math.Log2(ratio)) > 0.087*(1-power) {
				t.Errorf("%v to the power %v is off by a factor of %v", x, power, ratio)
			}
		}
	}
}
