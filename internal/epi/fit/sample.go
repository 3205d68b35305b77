package fit

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/kermack/kermack/internal/numeric/mcmc"
	"github.com/kermack/kermack/internal/numeric/optimize"
)

// drawNormal draws points from a multivariate normal distribution whose standard deviations
// are multiplied by scale, and reflects them into the unit cube.
func drawNormal(random *rand.Rand, mean []float64, covariance *mat.SymDense, scale float64, count int) [][]float64 {
	variances, axes := eigendecompose(covariance)
	us := make([][]float64, count)
	for i := range us {
		u := slices.Clone(mean)
		for j, variance := range variances {
			distance := scale * math.Sqrt(max(variance, 0)) * random.NormFloat64()
			for k := range u {
				u[k] += distance * axes.At(k, j)
			}
		}
		for k := range u {
			reflected := math.Abs(math.Remainder(u[k], 2))
			u[k] = min(max(reflected, unitMargin), 1-unitMargin)
		}
		us[i] = u
	}
	return us
}

// drawStarts draws starting points for the chains, shuffled. It takes equally many from the
// Laplace approximation at each optimum, with the standard deviations multiplied by scale.
func (e *estimator) drawStarts(ctx context.Context, f objective, optima []optimize.Point, scale float64) ([][]float64, error) {
	var us [][]float64
	for _, optimum := range optima {
		covariance, err := laplaceCovariance(ctx, f, optimum.X)
		if err != nil {
			return nil, err
		}
		us = append(us, drawNormal(e.random, optimum.X, covariance, scale, 128*len(e.free))...)
		// One more lies next to the optimum, in case all the others have a density of 0.
		us = append(us, drawNormal(e.random, optimum.X, covariance, 1e-3, 1)...)
	}
	e.random.Shuffle(len(us), func(i, j int) { us[i], us[j] = us[j], us[i] })
	return us, nil
}

// chainSettings say what MCMC samples, and for how long. The chains move on the logits of the unit cube, which have no bounds.
type chainSettings struct {
	negLogDensity objective                        // of the logits, though it is given points of the cube
	starts        [][]float64                      // in the cube
	modes         int                              // the number that are known
	report        func(us [][]float64) [][]float64 // gives the draws, on which convergence is judged
	ess           int                              // the effective sample size to reach
	maxIterations int                              // of each chain
}

func (e *estimator) runChains(ctx context.Context, settings chainSettings) (*mcmc.Sample, error) {
	sampler := mcmc.Sampler{
		Random:        e.random,
		MinESS:        float64(settings.ess),
		MaxIterations: settings.maxIterations,
		Modes:         settings.modes,
		Quantities:    func(logits [][]float64) [][]float64 { return settings.report(mapCoordinates(logits, logistic)) },
		LogDensity: func(logits [][]float64) ([]float64, error) {
			scores, err := settings.negLogDensity(ctx, mapCoordinates(logits, logistic))
			logDensities := make([]float64, len(scores))
			for i, score := range scores {
				logDensities[i] = -valueOf(score)
			}
			return logDensities, err
		},
	}
	return sampler.Sample(mapCoordinates(settings.starts, logit))
}

// mapCoordinates applies f to every coordinate of some points. The results share one allocation.
func mapCoordinates(points [][]float64, f func(float64) float64) [][]float64 {
	values := slices.Concat(points...)
	for i, x := range values {
		values[i] = f(x)
	}
	mapped := make([][]float64, len(points))
	for i, point := range points {
		n := len(point)
		mapped[i] = values[i*n:][:n:n]
	}
	return mapped
}

// thin keeps at most limit draws, evenly spaced. It reorders them by the fractional parts of multiples
// of the golden ratio, so that any prefix of the result is spread over the whole sample too.
func thin(draws [][]float64, limit int) (kept [][]float64) {
	count := min(len(draws), limit)
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	golden := func(i int) float64 { return math.Mod(float64(i)*math.Phi, 1) }
	slices.SortFunc(order, func(a, b int) int { return int(math.Copysign(1, golden(a)-golden(b))) })
	for _, i := range order {
		kept = append(kept, draws[i*len(draws)/count])
	}
	return kept
}
