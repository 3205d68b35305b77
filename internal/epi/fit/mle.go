package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/numeric/optimize"
	"github.com/kermack/kermack/internal/text/note"
)

const (
	mleTolerance = 1e-5 // of the maximum log-likelihood
	mleDraws     = 2000 // the number of draws that a fit by maximum likelihood aims for
)

// maximiseLikelihood gives the fit the maximum-likelihood estimates, their profile intervals, and draws around them.
func (e *estimator) maximiseLikelihood(ctx context.Context) error {
	optima, err := e.findOptima(ctx, e.negLogLik, mleTolerance)
	if err != nil {
		return err
	}
	pr := &profiler{estimator: e, best: optima[0]}
	if err := pr.profile(ctx, optima); err != nil {
		return err
	}
	e.fit.LogLikelihood = -pr.best.Objective
	e.fit.Converged = true
	if err := e.warnOfBounds(ctx, pr.best); err != nil {
		return err
	}

	// Profiling may have improved on the best optimum.
	optima, err = e.minimiser(ctx, e.negLogLik, 0).DistinctMinima(append(optima, pr.best), barrierHeight)
	if err != nil {
		return err
	}
	e.warnOfSecondOptimum(optima)

	us, err := e.drawAroundMLE(ctx, optima, pr.covariance)
	if err != nil {
		return err
	}
	e.fit.Draws = e.thetas(us)
	return pr.profileR0(ctx)
}

// drawAroundMLE draws from the Laplace approximation at the best optimum, which comes first, and drops the draws outside
// the 99.99% likelihood-ratio confidence region. If that drops over 5%, as along a curved ridge,
// or if another optimum is nearly as good, it samples the likelihood instead.
func (e *estimator) drawAroundMLE(ctx context.Context, optima []optimize.Point, covariance *mat.SymDense) ([][]float64, error) {
	const nearlyAsGood = 5 // in log-likelihood
	best := optima[0]
	optima = slices.DeleteFunc(slices.Clone(optima), func(p optimize.Point) bool { return p.Objective > best.Objective+nearlyAsGood })

	us := drawNormal(e.random, best.X, covariance, 1, mleDraws)
	scores, err := e.negLogLik(ctx, us)
	if err != nil {
		return nil, err
	}
	limit := best.Objective + distuv.ChiSquared{K: float64(len(e.free))}.Quantile(0.9999)/2
	var accepted [][]float64
	for i, score := range scores {
		if valueOf(score) < limit {
			accepted = append(accepted, us[i])
		}
	}
	if len(accepted) >= 0.95*mleDraws && len(optima) == 1 {
		return accepted, nil
	}
	return e.sampleLikelihood(ctx, optima)
}

// sampleLikelihood draws by MCMC from the likelihood, with a uniform prior on the unit cube.
func (e *estimator) sampleLikelihood(ctx context.Context, optima []optimize.Point) ([][]float64, error) {
	const maxRhat = 1.05 // these draws give bands and not estimates, so the test is looser than that of a fit by MCMC
	starts, err := e.drawStarts(ctx, e.negLogLik, optima, 0.5)
	if err != nil {
		return nil, err
	}
	sample, err := e.runChains(ctx, chainSettings{
		negLogDensity: e.negLogLikOfLogits,
		starts:        starts,
		modes:         len(optima),
		report:        slices.Clone[[][]float64],
		ess:           1000,
		maxIterations: 8200,
	})
	if err != nil {
		return nil, err
	}
	e.fit.Notes.Add(note.Warnf(note.Assumption,
		"the likelihood is far from bell-shaped, so the draws for bands and forecasts sample it directly",
	).Hintf("priors and mcmc are the better way"))
	e.fit.Converged = slices.Max(sample.Rhat) <= maxRhat
	if !e.fit.Converged {
		e.fit.Notes.Add(note.Warnf(note.NotConverged, "those draws have not settled, and their bands are probably too narrow"))
	}
	return thin(sample.Draws, mleDraws), nil
}

// negLogLikOfLogits is negLogLik with the Jacobian of the logistic function, u (1 − u) for each coordinate.
func (e *estimator) negLogLikOfLogits(ctx context.Context, us [][]float64) ([]optimize.Score, error) {
	scores, err := e.negLogLik(ctx, us)
	for i := range scores {
		for _, u := range us[i] {
			scores[i].Objective -= math.Log(u * (1 - u))
		}
	}
	return scores, err
}
