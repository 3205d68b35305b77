package sim

import "testing"

func TestChatterHints(t *testing.T) {
	const tank = "param k = 2\nstate X\nflow i: -> X = k\nflow o: X -> = 1\n"
	checkFailures(t, []failure{
		{"no gap", tank + "when X > 1 until X < 1: k = 0", "leave a gap"},
		{"thresholds that overlap", tank + "when X > 1 until X < 2: k = 0", "leave a gap"},
		{"a gap that is soon crossed", tank + "when X > 1 until X < 1 - 1e-8: k = 0", "from one threshold to the other in 1e-08"},
		{"a rule that changes its condition", tank + "when k * X > 3 until k * X < 2: k = 0.5", "it changes k, and with that its own"},
		{
			name:  "two rules that undo each other",
			model: tank + "param j = 0\nwhen j < 1 until j > 2: k = 5\nwhen k > 4 until k < 3: j = 3",
			want:  "what another rule changes",
		},
		{"a short for", tank + "when X > 1 for 1e-9: k = 3", "it lasts only 1e-09"},
	})
}

func TestShortStepHints(t *testing.T) {
	checkFailures(t, []failure{
		{"forcing", "state X\nflow f: -> X = if(sin(1e7 * t) > 0, 1, 0)", "a formula in t changes too often"},
		{"floor", "state X\nflow i: -> X = 2e3 * max(1 - floor(X), 0)\nflow o: X -> = 1e3", "a floor or an =="},
		{
			name:  "a fast cycle",
			model: "state X = 2, Y = 1\nflow b: -> X = 1e6 * X\nflow e: X -> Y = 1e6 * X * Y\nflow d: Y -> = 1e6 * Y",
			want:  "a rate swings far faster",
		},
	})
}
