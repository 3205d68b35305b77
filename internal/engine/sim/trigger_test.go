package sim

import (
	"math"
	"testing"
)

func TestTriggers(t *testing.T) {
	checkClosedForms(t, []closedForm{
		{
			name: "when and until",
			model: "param out = 0; state X; flow in: -> X = 1; flow drain: X -> = out; when X > 3 until X < 1: out = 3; " +
				"time 0 to 8 every 0.5",
			want: numbers{"X@3.5": 2, "X@5": 2, "X@6.5": 2, "X@8": 2},
		},
		{
			name:  "when for fires again at once, and at the start",
			model: "param k = 0; state X, Y; flow x: -> X = 1; flow y: -> Y = k; when X < 2.5 for 2: k = 1; time 0 to 9",
			want:  numbers{"Y@1": 1, "Y@9": 4},
		},
		{
			name:  "each cell has its own switch",
			model: "group g = [a, b]; param k[g] = [1, 2]; state X[g]; flow f: -> X = k; when X > 3: k = 0; time 0 to 5",
			want:  numbers{"X[a]@2": 2, "X[b]@2": 3, "X[a]@5": 3},
		},
	})
}

func TestTriggerFailures(t *testing.T) {
	checkFailures(t, []failure{
		{
			name:  "chatter",
			model: "param k = 2\nstate X\nflow i: -> X = k\nflow o: X -> = 1\nwhen X > 1 until X < 1: k = 0",
			want:  "on and off without end",
		},
		{"no duration", "param k = 0\nstate X\nflow i: -> X = 1 + k\nwhen X > 1 for k: k = 0", "must last longer than 0"},
	})
}

// exp(−t) passes 1/2 at ln 2.
func TestLocateEvent(t *testing.T) {
	const model = "param k = 0; state A = 1, X; flow a: A -> = A; flow x: -> X = k; when A < 0.5 for 2: k = 1; time 0 to 2"
	for _, method := range []string{"ode", "stiff", "rk4"} {
		t.Run(method, func(t *testing.T) {
			spans := runAlone(t, newTestPlan(t, model, Options{Method: method, Step: 0.01})).Spans
			if len(spans) != 1 || !near(spans[0].From, math.Ln2, 1e-7) || spans[0].To != 2 {
				t.Errorf("got %+v, want one span from ln 2 to the end", spans)
			}
		})
	}
}
