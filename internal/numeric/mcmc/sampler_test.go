package mcmc

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// normalPoints draws points in the plane, around (x, y).
func normalPoints(random *rand.Rand, count int, x, y, sd float64) (points [][]float64) {
	for range count {
		points = append(points, []float64{x + sd*random.NormFloat64(), y + sd*random.NormFloat64()})
	}
	return points
}

func sampleFrom(t *testing.T, logDensity func(x, y float64) float64, maxIterations int) *Sample {
	s := Sampler{
		Random:        rand.New(rand.NewPCG(1, 2)),
		MinESS:        4000,
		MaxIterations: maxIterations,
		Quantities:    slices.Clone[[][]float64],
		LogDensity: func(points [][]float64) (all []float64, _ error) {
			for _, p := range points {
				all = append(all, logDensity(p[0], p[1]))
			}
			return all, nil
		},
	}
	sample, err := s.Sample(normalPoints(s.Random, 256, 0, 0, 6))
	if err != nil {
		t.Fatal(err)
	}
	return sample
}

// banana has x ~ N(0, 1) and y ~ N(x², 1/4), so y has mean 1 and variance 2 + 1/4.
func banana(x, y float64) float64 { return -x*x/2 - 2*(y-x*x)*(y-x*x) }

// bimodal has y ~ ¾ N(6, 1) + ¼ N(−6, 1), with mean 3 and variance 37 − 9.
func bimodal(x, y float64) float64 {
	return -x*x/2 + math.Log(3*math.Exp(-(y-6)*(y-6)/2)+math.Exp(-(y+6)*(y+6)/2))
}

// halfNormal has y = |N(0, 1)|, with mean √(2/π) and variance 1 − 2/π.
func halfNormal(x, y float64) float64 {
	if y < 0 {
		return math.Inf(-1)
	}
	return -(x*x + y*y) / 2
}

func TestSampler(t *testing.T) {
	for _, c := range []struct {
		name       string
		logDensity func(x, y float64) float64
		mean, sd   float64 // of y
	}{
		{"curved ridge", banana, 1, 1.5},
		{"unequal modes", bimodal, 3, math.Sqrt(28)},
		{"bounded support", halfNormal, math.Sqrt(2 / math.Pi), math.Sqrt(1 - 2/math.Pi)},
	} {
		t.Run(c.name, func(t *testing.T) {
			sample := sampleFrom(t, c.logDensity, 100_000)
			mean, sd := stat.MeanStdDev(Column(sample.Draws, 1), nil)
			if !sample.Converged || math.Abs(mean-c.mean) > 0.06*c.sd || math.Abs(sd/c.sd-1) > 0.08 {
				t.Errorf("mean %v, sd %v, converged %v; want %v and %v", mean, sd, sample.Converged, c.mean, c.sd)
			}
		})
	}
	t.Run("too few iterations", func(t *testing.T) {
		if sample := sampleFrom(t, banana, 100); sample.Converged || sample.Iterations > 100 {
			t.Errorf("converged %v after %d iterations", sample.Converged, sample.Iterations)
		}
	})
}

func TestRoundThinsEvenly(t *testing.T) {
	r := round{thinning: 1, maxKept: 4}
	for iteration := 1.0; iteration <= 13; iteration++ {
		r.record(slices.Repeat([][]float64{{iteration}}, Chains))
	}
	if got, want := Column(r.kept[Chains-1], 0), []float64{4, 8, 12}; !slices.Equal(got, want) {
		t.Errorf("kept the iterations %v, want %v", got, want)
	}
}
