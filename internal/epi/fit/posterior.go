package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/numeric/mcmc"
	"github.com/kermack/kermack/internal/numeric/optimize"
	"github.com/kermack/kermack/internal/numeric/stats"
	"github.com/kermack/kermack/internal/text/note"
)

// negLogPosterior is the objective of MCMC. It is the density of the logits z of the points, since the chains move there:
//
//	−log L(θ) − Σ ln prior(θₖ) − Σ ln (dθₖ/duₖ · duₖ/dzₖ),  where du/dz = u (1 − u)
//
// A parameter with no prior is uniform within its bounds.
func (e *estimator) negLogPosterior(ctx context.Context, us [][]float64) ([]optimize.Score, error) {
	scores, err := e.negLogLik(ctx, us)
	for i := range scores {
		for k, u := range us[i] {
			free := &e.free[k]
			x, jacobian := free.fromUnit(u)
			scores[i].Objective -= math.Log(jacobian * u * (1 - u))
			if free.prior != nil {
				scores[i].Objective -= free.prior.LogProb(x)
			}
		}
		if !isFinite(scores[i].Objective) {
			scores[i] = optimize.Failed
		}
	}
	return scores, err
}

// samplePosterior gives the fit the posterior means, credible intervals and draws. It returns the whole sample, chain after chain.
func (e *estimator) samplePosterior(ctx context.Context, ess, maxIterations int) ([][]float64, error) {
	const (
		modeTolerance  = 1e-3 // of the log posterior
		overdispersion = 2    // of the starting points, so that R-hat can show chains that have not mixed
	)
	withoutPrior := slices.DeleteFunc(slices.Clone(e.free), func(f Free) bool { return f.prior != nil })
	if len(withoutPrior) > 0 {
		e.fit.Notes.Add(note.Warnf(note.Assumption,
			"with no prior, every value in its range is taken to be as likely, for %s", listNames(withoutPrior)))
	}
	modes, err := e.findOptima(ctx, e.negLogPosterior, modeTolerance)
	if err != nil {
		return nil, err
	}
	starts, err := e.drawStarts(ctx, e.negLogPosterior, modes, overdispersion)
	if err != nil {
		return nil, err
	}
	sample, err := e.runChains(ctx, chainSettings{
		negLogDensity: e.negLogPosterior,
		starts:        starts,
		modes:         len(modes),
		report:        e.thetas,
		ess:           ess,
		maxIterations: maxIterations,
	})
	if err != nil {
		return nil, err
	}
	e.summarise(sample, ess)
	e.fit.LogLikelihood, err = e.maxLogLikNear(ctx, modes[0].X)
	if err != nil {
		return nil, err
	}
	if e.r0 != nil {
		e.fit.R0, err = e.r0FromDraws(ctx)
	}
	return sample.Draws, err
}

// maxLogLikNear maximises the likelihood locally, from a mode of the posterior. AIC needs that maximum, which no draw attains.
func (e *estimator) maxLogLikNear(ctx context.Context, mode []float64) (float64, error) {
	search := e.minimiser(ctx, e.negLogLik, mleTolerance)
	starts, err := search.EvaluatePoints([][]float64{mode})
	if err != nil {
		return 0, err
	}
	covariance, err := laplaceCovariance(ctx, e.negLogPosterior, mode)
	if err != nil {
		return 0, err
	}
	best, _, err := search.CMAES(starts[0], covariance)
	return -best.Objective, err
}

// summarise puts the statistics of a sample into the fit, with the warnings that they call for.
func (e *estimator) summarise(sample *mcmc.Sample, wantedESS int) {
	const maxDraws = 4000
	f := e.fit
	f.Draws = thin(sample.Draws, maxDraws)
	f.Converged = sample.Converged
	for k := range f.Parameters {
		sorted := stats.Sorted(mcmc.Column(sample.Draws, k))
		p := &f.Parameters[k]
		p.Interval = CentralInterval(sorted)
		p.SD = stat.StdDev(sorted, nil)
		p.Rhat = sample.Rhat[k]
		p.ESS = sample.ESS[k]
		f.Notes.Add(marginalWarnings(&e.free[k], sorted)...)
	}
	if !sample.Converged {
		worstRhat := floats.MaxIdx(sample.Rhat)
		worstESS := floats.MinIdx(sample.ESS)
		f.Notes.Add(note.Warnf(note.NotConverged,
			"the chains have NOT converged in %d iterations, so do not rely on these figures: "+
				"R-hat is %.3f for %s (at most %g is wanted), and the effective sample size %.0f for %s (at least %d). "+
				"Allow more iterations, tighten the priors, or free fewer parameters",
			sample.Iterations,
			sample.Rhat[worstRhat], e.free[worstRhat].Name, mcmc.MaxRhat,
			sample.ESS[worstESS], e.free[worstESS].Name, wantedESS))
	}
}

// CentralInterval gives the mean of some draws and their 95% equal-tailed interval. All are NaN if any draw is.
func CentralInterval(draws []float64) Interval {
	if floats.HasNaN(draws) {
		return unknownInterval()
	}
	sorted := draws
	if !slices.IsSorted(draws) {
		sorted = stats.Sorted(draws)
	}
	return Interval{Estimate: stat.Mean(draws, nil), Lower: batch.Quantile(sorted, 0.025), Upper: batch.Quantile(sorted, 0.975)}
}

// r0FromDraws gives the mean and interval of R0 over the fit's draws.
func (e *estimator) r0FromDraws(ctx context.Context) (Interval, error) {
	const maxSlowDraws = 400
	draws := e.fit.Draws
	if e.r0.IsSlow() {
		draws = draws[:min(len(draws), maxSlowDraws)]
	}
	r0s, err := e.r0.At(ctx, draws)
	if err != nil {
		return unknownInterval(), err
	}
	return CentralInterval(r0s), nil
}
