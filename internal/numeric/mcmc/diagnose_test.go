package mcmc

import (
	"math"
	"slices"
	"testing"
)

// The expected values are those of rhat and ess_bulk in R's posterior package, on the same draws.
func TestDiagnose(t *testing.T) {
	// Four autoregressive chains that differ a little in location and scale, from a generator that is easy to repeat in R.
	var draws []float64
	seed := 1.0
	for chain := 1.0; chain <= 4; chain++ {
		x := 0.0
		for range 200 {
			seed = math.Mod(seed*16807, 2147483647)
			x = 0.7*x + (seed/2147483647-0.5)*(1+chain/4)
			draws = append(draws, x+chain/20)
		}
	}
	rhat, ess := Diagnose(draws, 4)
	if math.Abs(rhat-1.03665607295) > 1e-9 || math.Abs(ess-160.83812878895) > 1e-6 {
		t.Errorf("R-hat is %.10f and the ESS %.8f", rhat, ess)
	}
}

func TestFoldedRanks(t *testing.T) {
	// The median is 3, so the distances are 7, 1, 3, 1, 2 and 2.
	got := foldedRanks([]float64{10, 2, 0, 4, 5, 1}, []int32{2, 5, 1, 3, 4, 0})
	if want := []float64{6, 1.5, 5, 1.5, 3.5, 3.5}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
