package mcmc_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/numeric/mcmc"
)

// The expected values are those of rhat and ess_bulk in R's posterior package, on the same draws.
func TestDiagnose(t *testing.T) {
	var draws []float64
	seed := 1.0
	for chain := 1.0; chain <= 4; chain++ {
		for i, x := 0, 0.0; i < 200; i++ {
			seed = math.Mod(seed*16807, 2147483647)
			x = 0.7*x + (seed/2147483647-0.5)*(1+chain/4)
			draws = append(draws, x+chain/20)
		}
	}
	if rhat, ess := mcmc.Diagnose(draws, 4); math.Abs(rhat-1.03665607295) > 1e-9 || math.Abs(ess-160.83812878895) > 1e-6 {
		t.Errorf("R-hat is %.10f and the ESS %.8f", rhat, ess)
	}
}

func sample(logDensity func(x, y float64) float64, iterations int) *mcmc.Sample {
	random := rand.New(rand.NewPCG(1, 2))
	var spread [][]float64
	for range 256 {
		spread = append(spread, []float64{6 * random.NormFloat64(), 6 * random.NormFloat64()})
	}
	s := mcmc.Sampler{Random: random, ESS: 4000, MaxIterations: iterations, Quantities: slices.Clone[[][]float64], LogDensity: func(points [][]float64) (all []float64, _ error) {
		for _, p := range points {
			all = append(all, logDensity(p[0], p[1]))
		}
		return all, nil
	}}
	drawn, _ := s.Sample(spread)
	return drawn
}

func banana(x, y float64) float64 { return -x*x/2 - 2*(y-x*x)*(y-x*x) }

func TestKnownMoments(t *testing.T) {
	for name, c := range map[string]struct {
		logDensity func(x, y float64) float64
		mean, sd   float64 // of y
	}{
		"a banana": {banana, 1, 1.5},
		"two modes, one three times the other": {func(x, y float64) float64 {
			return -x*x/2 + math.Log(3*math.Exp(-(y-6)*(y-6)/2)+math.Exp(-(y+6)*(y+6)/2))
		}, 3, math.Sqrt(28)},
	} {
		s := sample(c.logDensity, 100_000)
		if mean, sd := stat.MeanStdDev(mcmc.Column(s.Draws, 1), nil); !s.Converged || math.Abs(mean-c.mean) > 0.06*c.sd || math.Abs(sd/c.sd-1) > 0.08 {
			t.Errorf("%s: the mean is %v and the sd %v, converged %v", name, mean, sd, s.Converged)
		}
	}
	if s := sample(banana, 100); s.Converged {
		t.Error("a hundred iterations converged")
	}
}
