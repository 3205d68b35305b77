package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/numeric/mcmc"
	"github.com/kermack/kermack/internal/numeric/optimize"
	"github.com/kermack/kermack/internal/numeric/stats"
)

// posterior scores places by minus the log of the posterior density of their logits, which is where the chains move.
func (p *Problem) posterior(places [][]float64) ([]optimize.Score, error) {
	scores, err := p.misfit(places)
	for i := range scores {
		for k, u := range places[i] {
			x, slope := p.Free[k].at(u)
			scores[i].Objective -= math.Log(slope * u * (1 - u))
			if p.Free[k].prior != nil { // the Jacobian
				scores[i].Objective -= p.Free[k].prior.LogProb(x)
			}
		}
		if !(math.Abs(scores[i].Objective) < math.Inf(1)) {
			scores[i] = optimize.Failed
		}
	}
	return scores, err
}

// samplePosterior finds the modes first, and starts the chains well apart around them.
func (p *Problem) samplePosterior() error {
	if flat := slices.DeleteFunc(slices.Clone(p.Free), func(f Free) bool { return f.prior != nil }); len(flat) > 0 {
		p.note("with no prior, every value in its range is taken to be as likely, for %s", listed(flat))
	}
	modes, err := p.optima(p.posterior, 1e-3)
	if err != nil {
		return err
	}
	spread, err := p.drawAroundAll(p.posterior, modes, 2)
	if err != nil {
		return err
	}
	sample, err := p.sample(p.posterior, spread, len(modes), p.pointsAt, p.ESS, p.Iterations)
	if err != nil {
		return err
	}
	p.summarise(sample)
	// AIC needs the greatest likelihood, which no draw quite has.
	problem := p.searching(p.misfit, 1e-5)
	top, err := problem.Score([][]float64{modes[0].X})
	if err != nil {
		return err
	}
	around, err := covariance(p.posterior, modes[0].X)
	if err == nil {
		top[0], _, err = problem.Refine(top[0], around)
	}
	p.LogLikelihood = -top[0].Objective
	if err != nil || p.r0 == nil {
		return err
	}
	return p.r0FromDraws(true)
}

// drawAroundAll draws as many places around each of some optima, by its curvature, in no order.
func (p *Problem) drawAroundAll(scores func([][]float64) ([]optimize.Score, error), optima []optimize.Point, widening float64) (places [][]float64, err error) {
	for _, optimum := range optima {
		around, err := covariance(scores, optimum.X)
		if err != nil {
			return nil, err
		}
		places = slices.Concat(places, p.drawAround(optimum.X, around, widening, 128*len(p.Free)), p.drawAround(optimum.X, around, 1e-3, 1))
	}
	p.random.Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
	return places, nil
}

// sample runs chains on the logits of places.
func (p *Problem) sample(scores func([][]float64) ([]optimize.Score, error), spread [][]float64, modes int, report func([][]float64) [][]float64, ess, iterations int) (*mcmc.Sample, error) {
	mapped := func(points [][]float64, f func(float64) float64) [][]float64 {
		n := len(p.Free)
		all, values := make([][]float64, len(points)), slices.Concat(points...)
		for i, x := range values {
			values[i], all[i/n] = f(x), values[i/n*n:][:n:n]
		}
		return all
	}
	sampler := mcmc.Sampler{
		Random: p.random, ESS: float64(ess), MaxIterations: iterations, Modes: modes,
		Quantities: func(points [][]float64) [][]float64 { return report(mapped(points, logistic)) },
		LogDensity: func(points [][]float64) ([]float64, error) {
			all, err := scores(mapped(points, logistic))
			densities := make([]float64, len(all))
			for i, s := range all {
				densities[i] = -valueOf(s)
			}
			return densities, err
		},
	}
	return sampler.Sample(mapped(spread, logit))
}

func (p *Problem) summarise(sample *mcmc.Sample) {
	const kept = 4000
	p.Sample, p.Draws, p.Converged = sample.Draws, thinned(sample.Draws, kept), sample.Converged
	for k := range p.Parameters {
		draws, parameter := stats.Sorted(mcmc.Column(sample.Draws, k)), &p.Parameters[k]
		parameter.Interval, parameter.SD, parameter.Rhat, parameter.ESS = Central(draws), stat.StdDev(draws, nil), sample.Rhat[k], sample.ESS[k]
		p.warnOfPosterior(k, draws)
	}
	if !sample.Converged {
		worst, least := floats.MaxIdx(sample.Rhat), floats.MinIdx(sample.ESS)
		p.note("the chains have NOT converged in %d iterations, so do not rely on these figures: R-hat is %.3f for %s (at most %g is wanted), and the effective sample size %.0f for %s (at least %d). Allow more iterations, tighten the priors, or free fewer parameters",
			sample.Iterations, sample.Rhat[worst], p.Free[worst].Name, mcmc.GoodRhat, sample.ESS[least], p.Free[least].Name, p.ESS)
	}
}

// Central is the mean of some draws, and the interval that holds the middle 95% of them. It is NaN if any of them is.
func Central(draws []float64) Interval {
	if floats.HasNaN(draws) {
		return Interval{math.NaN(), math.NaN(), math.NaN()}
	}
	sorted := draws
	if !slices.IsSorted(draws) {
		sorted = stats.Sorted(draws)
	}
	return Interval{stat.Mean(draws, nil), batch.Quantile(sorted, 0.025), batch.Quantile(sorted, 0.975)}
}

// r0FromDraws gives R0 the interval of the draws and, if asked, their mean.
func (p *Problem) r0FromDraws(withMean bool) error {
	draws := p.Draws
	if p.r0.IsSlow() {
		draws = draws[:min(len(draws), 400)]
	}
	r0s, err := p.r0.At(p.ctx, draws)
	if err != nil {
		return err
	}
	central := Central(r0s)
	p.R0.Lower, p.R0.Upper = central.Lower, central.Upper
	if withMean {
		p.R0.Estimate = central.Estimate
	}
	return nil
}
