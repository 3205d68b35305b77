package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
)

// Fit is what was learnt of a model from data: all that a fit.json holds.
type Fit struct {
	Model    *model.Model // as it was fitted, with what was set
	Scenario *model.Scenario
	Options  sim.Options
	By       string
	Data     *data.Series
	Columns  []likelihood.Column

	Parameters    []Parameter
	LogLikelihood float64 // the greatest
	Check         float64 // the log-likelihood at the estimates
	R0            Interval
	Converged     bool
	Draws         [][]float64 // in no order
	Notes         note.List
}

// Interval is an estimate with its 95% interval.
type Interval struct{ Estimate, Lower, Upper float64 }

// Parameter is what was learnt of one free value.
type Parameter struct {
	model.Target
	Interval
	SD, Rhat, ESS float64 // by mcmc
}

func (f *Fit) note(format string, args ...any) {
	f.Notes.Add(note.Warnf(note.Other, format, args...))
}

// Count is the number of values that were fitted.
func (f *Fit) Count() (count int) {
	for _, c := range f.Columns {
		count += c.Count()
	}
	return count
}

// AIC is Akaike's information criterion.
func (f *Fit) AIC() float64 { return 2*float64(len(f.Parameters)) - 2*f.LogLikelihood }

// EstimatesFit reports whether the estimates, taken together, fit the data about as well as a draw does. Posterior means need not.
func (f *Fit) EstimatesFit() bool { return f.LogLikelihood-f.Check <= 5+2*float64(len(f.Parameters)) }

// Targets lists the free values.
func (f *Fit) Targets() (all []model.Target) {
	for _, p := range f.Parameters {
		all = append(all, p.Target)
	}
	return all
}

// Estimates lists the estimates.
func (f *Fit) Estimates() (all []float64) {
	for _, p := range f.Parameters {
		all = append(all, p.Estimate)
	}
	return all
}

// Estimated is the model with the estimates in place.
func (f *Fit) Estimated() *model.Model {
	m := f.Model
	for _, p := range f.Parameters {
		m, _ = m.With(p.Target, []float64{p.Estimate}) // which is finite, and for one cell
	}
	return m
}

// DrawsFor gives the draws of those free values that m still has at their estimates.
func (f *Fit) DrawsFor(m *model.Model) batch.Draws {
	d := batch.Draws{Targets: f.Targets(), Points: f.Draws}
	return d.Without(func(t model.Target) bool {
		at := slices.IndexFunc(f.Parameters, func(p Parameter) bool { return p.Name == t.Name })
		return m.Values(t.Param)[t.Cells[0]] != f.Parameters[at].Estimate
	})
}

// Solve has a job use the fit's method and step, unless it has its own or the model is stochastic.
func (f *Fit) Solve(job *batch.Job) {
	if job.Method == "" && !job.IsStochastic() {
		job.Method, job.Step = f.Options.Method, cmp.Or(job.Step, f.Options.Step)
	}
}

// job runs the model at its estimates, as it was fitted.
func (f *Fit) job() *batch.Job {
	return &batch.Job{Model: f.Estimated(), Scenarios: []*model.Scenario{f.Scenario}, Options: f.Options}
}

func (f *Fit) logLikelihoodAtEstimates(ctx context.Context) (float64, error) {
	return f.logLikelihoodOf(ctx, f.job())
}

// KeepsThePast reports whether a model in a scenario gives the data what the fit did.
func (f *Fit) KeepsThePast(ctx context.Context, m *model.Model, scenario *model.Scenario) bool {
	now, err := f.logLikelihoodOf(ctx, &batch.Job{Model: m, Scenarios: []*model.Scenario{scenario}, Options: f.Options})
	return err == nil && f.agrees(now)
}

func (f *Fit) agrees(logLikelihood float64) bool {
	return math.Abs(logLikelihood-f.Check) <= 0.01+1e-5*math.Abs(f.Check) || math.IsNaN(logLikelihood) && math.IsNaN(f.Check)
}

func (f *Fit) logLikelihoodOf(ctx context.Context, job *batch.Job) (float64, error) {
	observer := likelihood.NewObserver(job, f.Columns)
	run, err := job.Mean(ctx)
	if err != nil {
		return 0, fmt.Errorf("%w\n    with the estimates of the fit", err)
	}
	reader := observer.Reader(run.Plan)
	reader.Read(run.Rows)
	sum, impossible := reader.LogLikelihood()
	if impossible > 0 {
		return math.NaN(), nil
	}
	return sum + observer.Constant(), nil
}
