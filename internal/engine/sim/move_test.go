package sim

import (
	"math"
	"testing"
)

func TestApplyMove(t *testing.T) {
	checkClosedForms(t, []closedForm{
		{
			name:  "moves",
			model: "group g = [a, b]; state S[g] = [5, 50], E; at 1: move 10 from S to E; at 2: add 0.5 * E to E; time 0 to 2",
			want:  numbers{"S[a]@1": 0, "S[b]@1": 40, "E@1": 15, "E@2": 22.5},
		},
	})
}

func TestApplyMoveFailures(t *testing.T) {
	checkFailures(t, []failure{
		{"negative amount", "state X\nat 2: add -1 to X", "no negative number"},
	})
}

// To round each of the four amounts of 1.5 by itself would move 8 people.
func TestApplyMoveKeepsTheTotalWhenRounding(t *testing.T) {
	const model = "group g = [a, b, c, d]; state S[g] = 9, V[g]; at 1: move 1.5 from S to V; let all = sum(V); time 0 to 2"
	got := solve(t, model, Options{Method: "binomial"})
	if got["all@2"] != 6 || got["V[a]@2"] != math.Round(got["V[a]@2"]) {
		t.Errorf("got %v in all and %v in one cell, want 6 and a whole number", got["all@2"], got["V[a]@2"])
	}
}
