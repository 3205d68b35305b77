package sim

import (
	"math"
	"testing"
)

func TestFirstTimeTies(t *testing.T) {
	never := math.NaN()
	for _, c := range []struct {
		model string
		want  map[string]float64 // by condition
	}{
		{
			// V = 10 t, until S runs out at time 100.
			model: "state S = 1000, V; flow jab: S -> V = 10; param z = 0; let on = z; when V >= 700: z = 1; time 0 to 200",
			want: map[string]float64{
				"V >= 300": 30, "V >= 500": 50, "V > 300": 31, "V > 500": 51, "S <= 700": 30, "S < 700": 31, "V - 300 >= 0": 30,
				"S <= 0": 100, "S == 0": 100, "not (S > 0)": 100, "V >= 1000": 100, "V > 1000": never, "S + V < 1000": never,
				"V == 300": 30, "V == 305": 31, "S == 695": 31, "V == 2000": never, "V == 305 and t > 40": never, "V != 305 and t > 30": 31,
				"V >= S": 50, "V / (S + V) >= 0.3": 30, "V > 0": 1, "V >= 300.001": 31, "on > 0": 70,
				"t > 5 and sqrt(V - 44) >= 16": 30, "floor(V / 20) * 2 == 3": never, "if(V > 15, 3, 1) == 2": never, "t == 4.5": 5,
			},
		},
		{
			// X = 2^t and Y = 1024 / 2^t.
			model: "state X = 1, Y = 1024; flow f: -> X = log(2) * X; flow g: Y -> = log(2) * Y; time 0 to 100",
			want:  map[string]float64{"X >= 1024": 10, "X > 1024": 11, "Y <= 1": 10, "Y < 1": 11, "X == Y": 5, "Y <= 0": never, "Y < 1e-20": 77},
		},
		{
			model: "state S = 1e9, V; flow jab: S -> V = 1; time 0 to 200",
			want:  map[string]float64{"S <= 1e9 - 100": 100, "S < 1e9": 1},
		},
	} {
		for condition, want := range c.want {
			for _, o := range []Options{{Method: "ode"}, {Method: "stiff"}, {Method: "rk4", Step: 0.05}} {
				if got := solve(t, c.model+"; measure m = first_time("+condition+")", o)["m"]; !near(got, want, 0) {
					t.Errorf("%s: %s first holds at %v, want %v", o.Method, condition, got, want)
				}
			}
		}
	}
}

// V = k t, so it is 300 at time 300 / k.
func TestFirstTimeTiesInABatch(t *testing.T) {
	const model = "param k = 1; state V; flow f: -> V = k; time 0 to 400; measure a = first_time(V >= 300); measure b = first_time(V == 300)"
	rates := [][]float64{{1}, {3}, {7}, {10}, {30}, {50}}
	for _, method := range []string{"ode", "euler"} {
		for i, result := range runAll(t, newTestPlan(t, model, Options{Method: method}, "k"), rates...) {
			if want := math.Ceil(300 / rates[i][0]); result.Measures[0] != want || result.Measures[1] != want {
				t.Errorf("%s: got %v, want %v", method, result.Measures, want)
			}
		}
	}
}
