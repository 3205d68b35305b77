package sim

import "testing"

func TestCheckRatesFailures(t *testing.T) {
	checkFailures(t, []failure{
		{"negative by a curve", "state X = 9\nflow f: X -> = linear(0: 1, 8: -1) * X", "m.epi:2:6: the flow f is negative at time 4"},
		{"negative by a rule", "param k = 1\nstate X = 9\nflow f: X -> = k * X\nfrom 3: k = -1", "the flow f is negative at time 3"},
		{
			name:  "undefined",
			model: "state X = 9\nflow f: X -> = X * sqrt(3 - t)",
			want:  "m.epi:2:20: the flow f has no value at time 3: there is no square root",
		},
	})
}

// Logistic growth settles at its capacity, where the error of the solver can make the rate a little negative.
func TestFindNegativeRateExcusesSolverError(t *testing.T) {
	got := solve(t, "state X = 999, Y = 1 - 0.9 - 0.1; flow f: -> X = 3 * X * (1 - X / 1000); time 0 to 500", Options{Rtol: 1e-5})
	if !near(got["X@500"], 1000, 1e-4) {
		t.Errorf("got %v", got["X@500"])
	}
}
