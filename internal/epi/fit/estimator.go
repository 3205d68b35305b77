package fit

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/numeric/optimize"
)

// An objective scores points of the unit cube. Lower is better.
type objective func(ctx context.Context, us [][]float64) ([]optimize.Score, error)

// An estimator holds what the algorithms of a fit share. They write their results into its Fit.
type estimator struct {
	free     []Free
	fit      *Fit
	observer *likelihood.Observer
	constant float64 // the part of the log-likelihood that the runs leave out
	pool     *batch.Pool
	random   *rand.Rand
	r0       *ngm.R0Finder // nil if the model has no R0
}

// newEstimator needs the problem's job to be prepared.
func newEstimator(p *Problem) *estimator {
	const stream = math.MaxUint64 // which no run uses
	f := p.Fit
	f.R0 = unknownInterval()
	e := &estimator{
		free:     p.Free,
		fit:      f,
		observer: p.observer,
		constant: p.observer.Constant(),
		pool:     p.Job.Pool(p.Job.Plans[0]),
		random:   rand.New(rand.NewPCG(p.Job.Seed, stream)),
	}
	e.r0, _ = ngm.NewR0Finder(f.Model, f.Scenario, f.Targets(), f.Options) // a model without an R0 can still be fitted
	return e
}

// fork returns an estimator whose zooms and random numbers are its own, for a search that is to leave no trace.
func (e *estimator) fork() *estimator {
	const stream = math.MaxUint64 - 1
	forked := *e
	forked.free = slices.Clone(e.free)
	forked.random = rand.New(rand.NewPCG(e.pool.Plan.Seed, stream))
	return &forked
}

// The indices of the measures that measureLikelihood gives a run.
const (
	logLikMeasure     = iota // the log-likelihood, without its constant
	impossibleMeasure        // the number of values that are impossible under the run
)

// measureLikelihood makes each run of a job compute its likelihood, on the thread that made the run.
func measureLikelihood(job *batch.Job, observer *likelihood.Observer) {
	job.PostProcess = func(plan *sim.Plan) func(context.Context, sim.Input, *sim.Result) {
		reader := observer.Reader(plan)
		return func(_ context.Context, _ sim.Input, result *sim.Result) {
			reader.Read(result.Rows)
			logLik, impossible := reader.LogLikelihood()
			result.Measures = []float64{logLikMeasure: logLik, impossibleMeasure: float64(impossible)}
		}
	}
}

// negLogLik is the objective −log L. The violation of a score is the number of values that are impossible there.
func (e *estimator) negLogLik(ctx context.Context, us [][]float64) ([]optimize.Score, error) {
	const batchSize = 1024 // limits the rows that are held at once
	scores := make([]optimize.Score, 0, len(us))
	for chunk := range slices.Chunk(us, batchSize) {
		results, err := e.pool.Run(ctx, e.thetas(chunk))
		if err != nil {
			return nil, err
		}
		for _, result := range results {
			if result.Err != nil {
				scores = append(scores, optimize.Failed)
				continue
			}
			scores = append(scores, optimize.Score{
				Violation: result.Measures[impossibleMeasure],
				Objective: -result.Measures[logLikMeasure] - e.constant,
			})
		}
	}
	return scores, nil
}

// minimiser returns a search of an objective, in which differences below the tolerance do not matter.
func (e *estimator) minimiser(ctx context.Context, f objective, tolerance float64) *optimize.Problem {
	return &optimize.Problem{
		Evaluate:  func(us [][]float64) ([]optimize.Score, error) { return f(ctx, us) },
		Random:    e.random,
		Tolerance: func(value float64) float64 { return tolerance + 1e-9*math.Abs(value) },
	}
}

// theta maps a point of the unit cube to the natural scale.
func (e *estimator) theta(u []float64) []float64 { return e.thetas([][]float64{u})[0] }

// thetas is theta for many points, which share one allocation.
func (e *estimator) thetas(us [][]float64) [][]float64 {
	n := len(e.free)
	thetas := make([][]float64, len(us))
	values := make([]float64, n*len(us))
	for i, u := range us {
		thetas[i] = values[i*n:][:n:n]
		for k := range u {
			thetas[i][k], _ = e.free[k].fromUnit(u[k])
		}
	}
	return thetas
}

// toUnit maps a point on the natural scale into the unit cube.
func (e *estimator) toUnit(theta []float64) []float64 {
	u := make([]float64, len(theta))
	for k, x := range theta {
		u[k] = e.free[k].toUnit(x)
	}
	return u
}

// valueOf is a score as one number: its objective, or +∞ if it is infeasible.
func valueOf(s optimize.Score) float64 {
	if s.Violation > 0 {
		return math.Inf(1)
	}
	return s.Objective
}

// withCoordinate returns a copy of u in which the coordinate k has another value.
func withCoordinate(u []float64, k int, value float64) []float64 {
	u = slices.Clone(u)
	u[k] = value
	return u
}
