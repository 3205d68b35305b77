package fit

import (
	"context"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/forecast"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// The methods of fitting.
const (
	MLE  = "mle"  // maximum likelihood
	MCMC = "mcmc" // a sample of the posterior
)

// Methods are the ways to fit.
var Methods = []string{MLE, MCMC}

// The limits on the sampler's settings.
const (
	maxESS        = 100_000
	minIterations = 64
)

// Problem is a batch.Question about the parameters that best explain some data.
// Call Match and Design, prepare the job, and call Answer.
type Problem struct {
	Job        *batch.Job
	Free       []Free
	Method     string // one of the Methods
	ESS        int    // the effective sample size that MCMC must reach
	Iterations int    // the most that each chain may take

	// Fit is begun by Match and completed by Answer.
	*Fit
	// Sample is all the draws of MCMC, chain after chain. The Fit keeps only some thousands.
	Sample [][]float64
	// Predictions are for the fitted data.
	Predictions []forecast.Prediction

	observer *likelihood.Observer
}

// Match begins the Fit, by pairing a series with what the job's model observes.
func (p *Problem) Match(series *data.Series) error {
	columns, notes, err := likelihood.Match(p.Job.Model, series)
	p.Fit = &Fit{Model: p.Job.Model, Scenario: p.Job.Scenarios[0], Data: series, Columns: columns, Notes: notes}
	return err
}

// Design implements batch.Question, after Match.
func (p *Problem) Design() error {
	if err := p.checkSettings(); err != nil {
		return err
	}
	f := p.Fit
	f.Options = p.Job.Options
	f.By = p.Method
	for k := range p.Free {
		free := &p.Free[k]
		if p.Method == MCMC {
			free.clipToPriorSupport()
			if !(free.bounds.Low < free.bounds.High) {
				return note.Errorf(note.Usage, "the prior of %s rules out all of its range", free.Name)
			}
			free.zoomToPrior()
		}
		p.Job.Design.Factors = append(p.Job.Design.Factors, batch.Factor{Target: free.Target})
		f.Parameters = append(f.Parameters, Parameter{Target: free.Target})
	}
	if err := p.checkEstimable(); err != nil {
		return err
	}
	p.observer = likelihood.NewObserver(p.Job, f.Columns)
	measureLikelihood(p.Job, p.observer)
	return nil
}

func (p *Problem) checkSettings() error {
	// A flat prior on an infinite range is improper.
	improper := slices.DeleteFunc(slices.Clone(p.Free), func(f Free) bool { return f.prior != nil || !math.IsInf(f.bounds.High, 1) })
	switch {
	case !slices.Contains(Methods, p.Method):
		return note.Errorf(note.Usage, "there is no fit by %q", p.Method).Hintf("%s", spell.Hint(p.Method, Methods))
	case p.Job.IsStochastic():
		return note.Errorf(note.Usage, "a fit needs the likelihood of a deterministic method, such as ode")
	case p.Method == MCMC && len(improper) > 0:
		return note.Errorf(note.Usage, "mcmc needs a prior or a range for %s", listNames(improper))
	case p.ESS < 1 || p.ESS > maxESS || p.Iterations < minIterations:
		return note.Errorf(note.Usage,
			"the effective sample size must lie between 1 and %d, and the iterations be %d or more", maxESS, minIterations)
	}
	return nil
}

// checkEstimable refuses parameters that the data plainly cannot inform.
func (p *Problem) checkEstimable() error {
	f := p.Fit
	used := dependencies(f.Model, f.Scenario)
	definitions := f.Scenario.Definitions(false)
	for _, free := range p.Free {
		if definitions[free.Param].Replaced {
			return note.Errorf(note.Usage,
				"%s cannot be fitted, because a rule of the scenario %s replaces its value", free.Name, f.Scenario.Name)
		}
		if !slices.Contains(used, free.Param) {
			return note.Errorf(note.Usage,
				"%s cannot be fitted, because nothing that is observed depends on it in the scenario %s", free.Name, f.Scenario.Name)
		}
	}
	if p.Method == MLE && f.Count() < len(p.Free) {
		return note.Errorf(note.Usage, "%d values cannot determine %d parameters", f.Count(), len(p.Free)).
			Hintf("free fewer, or give them priors and fit by mcmc")
	}
	return nil
}

// Progress implements batch.Question. The number of runs is not known beforehand, so it nears 1 and never gets there.
func (p *Problem) Progress() float64 {
	n := float64(len(p.Free))
	made := p.Job.RunsMade()
	return made / (made + 5000*n + 500*n*n)
}

// Answer completes the Fit, and predicts the data from it.
func (p *Problem) Answer(ctx context.Context) (err error) {
	if err := p.estimate(ctx); err != nil {
		return err
	}
	f := p.Fit
	f.Notes.Add(correlationWarnings(f.Parameters, f.Draws)...)
	if err := f.qualifyR0(ctx); err != nil {
		return err
	}
	f.LogLikAtEstimates, err = f.logLikelihoodOf(ctx, f.job())
	if err != nil {
		return err
	}
	if !f.EstimatesFit() {
		f.Notes.Add(note.Warnf(note.PoorFit,
			"the posterior means fit poorly together (%.1f below the best log-likelihood), as on a bent ridge or against a firm prior",
			f.LogLikelihood-f.LogLikAtEstimates,
		).Hintf("go by the draws"))
	}
	p.Predictions, err = f.Fitted(ctx, p.Job.Threads)
	f.Notes.Add(residualWarnings(p.Predictions)...)
	return err
}

// estimate gives the Fit its estimates, intervals and draws.
func (p *Problem) estimate(ctx context.Context) (err error) {
	e := newEstimator(p)
	if p.Method == MLE {
		return e.maximiseLikelihood(ctx)
	}
	p.Sample, err = e.samplePosterior(ctx, p.ESS, p.Iterations)
	return err
}
