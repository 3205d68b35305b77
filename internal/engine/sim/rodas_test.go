package sim

import (
	"fmt"
	"math"
	"testing"
)

// The values are those of the Bari test set for initial value problems, and Hairer and Wanner.
func TestRodasRobertson(t *testing.T) {
	const model = "state A = 1, B, C; flow a: A -> B = 0.04 * A; flow b: B -> A = 1e4 * B * C; flow c: B -> C = 3e7 * B^2; " +
		"time 0 to 1e11 every 1e11"
	for _, method := range []string{"ode", "stiff"} {
		t.Run(method, func(t *testing.T) {
			got := solve(t, model, Options{Method: method})
			if !near(got["A@1e+11"], 0.2083340149701255e-7, 1e-4) || !near(got["B@1e+11"], 0.8333360770334713e-13, 1e-4) {
				t.Errorf("got %v", got)
			}
		})
	}
}

// X' = −λ (X − g) + g' has the solution g = 2 + sin t for every λ. It needs ∂f/∂t, and the rows need the dense output.
func TestRodasProtheroRobinson(t *testing.T) {
	const model = "state X = 2; flow in: -> X = 1e4 * (2 + sin(t)) + cos(t); flow out: X -> = 1e4 * X; time 0 to 5 every 0.5"
	got := solve(t, model, Options{Method: "stiff"})
	for time := 0.0; time <= 5; time += 0.5 {
		x, want := got[fmt.Sprint("X@", time)], 2+math.Sin(time)
		if !near(x, want, 1e-6) {
			t.Errorf("X at %v is %v, want %v", time, x, want)
		}
	}
}
