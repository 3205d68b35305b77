package sim

import "testing"

func TestSetInitialStateFailures(t *testing.T) {
	checkFailures(t, []failure{
		{"negative", "param N = 5\nstate X = N - 6", "the start of X is -1"},
		{"undefined", "param N = 0\nstate X = 1 / N", "has no value at the start"},
	})
}
