// Package fit estimates a model's parameters from data, and predicts from the estimates.
package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/numeric/optimize"
	"github.com/kermack/kermack/internal/text/spell"
)

// Methods are the ways to fit, the default first.
var Methods = []string{"mle", "mcmc"}

// The defaults of the sampler.
const (
	DefaultESS        = 1000
	DefaultIterations = 70_000
)

// Problem is a batch.Question about the parameters that best explain some data.
type Problem struct {
	Job        *batch.Job
	Free       []Free
	Method     string
	ESS        int // that mcmc must reach
	Iterations int // of each chain, at most

	*Fit
	// Sample is all the draws of mcmc, chain after chain. The Fit keeps some thousands.
	Sample      [][]float64
	Predictions []Prediction // of the data

	ctx      context.Context
	observer *likelihood.Observer
	constant float64
	pool     *batch.Pool
	random   *rand.Rand
	r0       *ngm.R0Finder
}

// Match begins the Fit, by pairing a series with what the job's model observes.
func (p *Problem) Match(series *data.Series) (err error) {
	p.Fit = &Fit{Model: p.Job.Model, Scenario: p.Job.Scenarios[0], Data: series}
	p.Columns, p.Notes, err = likelihood.Match(p.Model, series)
	return err
}

// Design implements batch.Question, after Match.
func (p *Problem) Design() error {
	p.Method, p.ESS, p.Iterations = cmp.Or(p.Method, Methods[0]), cmp.Or(p.ESS, DefaultESS), cmp.Or(p.Iterations, DefaultIterations)
	unbounded := slices.DeleteFunc(slices.Clone(p.Free), func(f Free) bool { return f.prior != nil || !math.IsInf(f.High, 1) })
	switch {
	case !slices.Contains(Methods, p.Method):
		return fmt.Errorf("there is no fit by %q: %s", p.Method, spell.Hint(p.Method, Methods))
	case p.Job.IsStochastic():
		return errors.New("a fit needs the likelihood of a deterministic method, such as ode")
	case p.Method == "mcmc" && len(unbounded) > 0:
		return fmt.Errorf("mcmc needs a prior or a range for %s", listed(unbounded))
	case p.ESS < 1 || p.ESS > 100_000 || p.Iterations < 64:
		return errors.New("the effective sample size must lie between 1 and 100000, and the iterations be 64 or more")
	}
	p.Options, p.By = p.Job.Options, p.Method
	for k, f := range p.Free {
		if p.Method == "mcmc" {
			p.Free[k].keepToPrior()
			if !(p.Free[k].Low < p.Free[k].High) {
				return fmt.Errorf("the prior of %s rules out all of its range", f.Name)
			}
		}
		p.Job.Design.Factors = append(p.Job.Design.Factors, batch.Factor{Target: f.Target})
		p.Parameters = append(p.Parameters, Parameter{Target: f.Target})
	}
	if err := p.checkFree(); err != nil {
		return err
	}
	p.observer = likelihood.NewObserver(p.Job, p.Columns)
	p.constant, p.Job.Derive = p.observer.Constant(), func(plan *sim.Plan) func(context.Context, sim.Input, *sim.Result) {
		reader := p.observer.Reader(plan)
		return func(_ context.Context, _ sim.Input, result *sim.Result) {
			reader.Read(result.Rows)
			sum, impossible := reader.LogLikelihood()
			result.Measures = []float64{sum, float64(impossible)}
		}
	}
	return nil
}

func (p *Problem) checkFree() error {
	reached, definitions := reachedBy(p.Model, p.Scenario), p.Scenario.Definitions(false)
	for _, f := range p.Free {
		if definitions[f.Param].Replaced {
			return fmt.Errorf("%s cannot be fitted, because a rule of the scenario %s replaces its value", f.Name, p.Scenario.Name)
		} else if !slices.Contains(reached, f.Param) {
			return fmt.Errorf("%s cannot be fitted, because nothing that is observed depends on it in the scenario %s", f.Name, p.Scenario.Name)
		}
	}
	if p.Method == "mle" && p.Count() < len(p.Free) {
		return fmt.Errorf("%d values cannot determine %d parameters: free fewer, or give them priors and fit by mcmc", p.Count(), len(p.Free))
	}
	return nil
}

// Progress implements batch.Question.
func (p *Problem) Progress() float64 {
	n := float64(len(p.Free))
	made := p.Job.Made()
	return made / (made + 5000*n + 500*n*n)
}

// Answer fills in the Fit.
func (p *Problem) Answer(ctx context.Context) (err error) {
	p.ctx, p.pool, p.random = ctx, p.Job.Pool(p.Job.Plans[0]), rand.New(rand.NewPCG(p.Job.Seed, math.MaxUint64))
	p.r0, _ = ngm.NewR0Finder(p.Model, p.Scenario, p.Targets(), p.Options) // a model need have none
	p.R0 = Interval{math.NaN(), math.NaN(), math.NaN()}
	if p.Method == "mle" {
		err = p.maximise()
	} else {
		err = p.samplePosterior()
	}
	if err != nil {
		return err
	}
	p.warnOfTradeOffs()
	if p.Check, err = p.logLikelihoodAtEstimates(ctx); err != nil {
		return err
	}
	if !p.EstimatesFit() {
		p.note("the posterior means fit poorly together (%.1f below the best log-likelihood), as on a bent ridge or against a firm prior: go by the draws", p.LogLikelihood-p.Check)
	}
	p.Predictions, err = p.Fitted(ctx, p.Job.Threads)
	p.warnOfMisfit()
	return err
}

func (p *Problem) pointAt(place []float64) []float64 { return p.pointsAt([][]float64{place})[0] }

func (p *Problem) pointsAt(places [][]float64) [][]float64 {
	n := len(p.Free)
	points, values := make([][]float64, len(places)), make([]float64, n*len(places))
	for i, place := range places {
		points[i] = values[i*n:][:n:n]
		for k, u := range place {
			points[i][k], _ = p.Free[k].at(u)
		}
	}
	return points
}

// misfit scores places in the unit cube by minus their log-likelihood.
func (p *Problem) misfit(places [][]float64) ([]optimize.Score, error) {
	scores := make([]optimize.Score, 0, len(places))
	for some := range slices.Chunk(places, 1024) {
		results, err := p.pool.Run(p.ctx, p.pointsAt(some))
		if err != nil {
			return nil, err
		}
		for _, result := range results {
			if result.Err != nil {
				scores = append(scores, optimize.Failed)
			} else {
				scores = append(scores, optimize.Score{Violation: result.Measures[1], Objective: -result.Measures[0] - p.constant})
			}
		}
	}
	return scores, nil
}

// searching returns a search for the least of some scores, to within a difference in log-likelihood.
func (p *Problem) searching(scores func([][]float64) ([]optimize.Score, error), resolution float64) *optimize.Problem {
	return &optimize.Problem{Evaluate: scores, Random: p.random, Resolution: func(objective float64) float64 { return resolution + 1e-9*math.Abs(objective) }}
}
