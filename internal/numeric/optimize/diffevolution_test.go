package optimize

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestDifferentialEvolutionFindsTheGlobalBasin(t *testing.T) {
	p := newProblem(rastrigin, 1)
	population, err := p.differentialEvolution(haltonSample(t, p, 3))
	if err != nil {
		t.Fatal(err)
	}
	if best := population[0].X; !floats.EqualApprox(best, []float64{0.4, 0.4, 0.4}, 2e-3) {
		t.Errorf("the best point is %v, want 0.4 on each axis", best)
	}
	if !slices.IsSortedFunc(population, func(a, b Point) int { return a.Compare(b.Score) }) {
		t.Error("the population is not sorted")
	}
}

func TestTrialVectorStaysInTheCube(t *testing.T) {
	p := newProblem(rastrigin, 1)
	population := haltonSample(t, p, 2)
	for i := range population {
		if x := p.trialVector(population, i); slices.Min(x) < 0 || slices.Max(x) > 1 {
			t.Fatalf("got %v", x)
		}
	}
}
