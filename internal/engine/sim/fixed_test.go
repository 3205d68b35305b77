package sim

import "testing"

const decay = "param k = 0.5; state A = 1; flow f: A -> = k * A; time 0 to 3 every 0.5"

// A step of h multiplies A by the method's stability polynomial at −k h: the Taylor series of exp, up to its order.
func TestFixedStep(t *testing.T) {
	rk4Factor := 1 - 0.5 + 0.25/2 - 0.125/6 + 0.0625/24
	for _, c := range []struct {
		name, method, more, output string
		want                       float64
	}{
		{"whole steps", "euler", "", "A@3", 0.125},
		{"a row between two steps", "euler", "", "A@1.5", 0.375},
		{"a rule splits a step", "euler", "; from 1.5: k = 0.25", "A@3", 0.375 * 0.875 * 0.75},
		{"what is only shown splits no step", "euler", "; let seen = steps(0: 1, 1.5: 2)", "A@3", 0.125},
		{"a step takes no more than is there", "euler", "; k = 3", "A@1", 0},
		{"whole steps", "rk4", "", "A@3", rk4Factor * rk4Factor * rk4Factor},
	} {
		t.Run(c.name+"/"+c.method, func(t *testing.T) {
			got := solve(t, decay+c.more, Options{Method: c.method, Step: 1})[c.output]
			if !near(got, c.want, 1e-14) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}

func TestFixedStepRowsDoNotDependOnTheEnd(t *testing.T) {
	long := solve(t, decay, Options{Method: "rk4", Step: 1})
	short := solve(t, decay, Options{Method: "rk4", Step: 1, End: new(1.5)})
	if long["A@1.5"] != short["A@1.5"] {
		t.Errorf("another end changes a row from %v to %v", long["A@1.5"], short["A@1.5"])
	}
}
