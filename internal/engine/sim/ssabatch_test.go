package sim

import (
	"slices"
	"testing"
)

func TestSSABatchMakesTheSameRunsAsSSA(t *testing.T) {
	const model = "param beta = 0.6; state S = 95, I = 5, R; infect f: S -> I = beta * S * I / 100; flow g: I -> R = 0.2 * I; " +
		"flow jab: S -> R = 3; from 10: beta = 0.3; time 0 to 40"
	p := newTestPlan(t, model, Options{Method: "gillespie", Seed: 1})
	if !p.kernels.IsVector() {
		t.Skip("only vector instructions batch the gillespie method")
	}
	if p.BatchSize() == 1 {
		t.Fatal("the model is not batched")
	}
	const runs = 20
	alone := runInBatches(t, p, 1, runs)
	for i, result := range runInBatches(t, p, p.BatchSize(), runs) {
		if !slices.Equal(result.Rows, alone[i].Rows) {
			t.Errorf("run %d differs", i+1)
		}
	}
}
