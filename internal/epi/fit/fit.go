package fit

import (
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

// Fit is the result of fitting a model to data: all that a fit.json holds.
type Fit struct {
	Model    *model.Model // as it was given, with the values that were set and without the estimates
	Scenario *model.Scenario
	Options  sim.Options // of the runs
	By       string      // one of the Methods
	Data     *data.Series
	Columns  []likelihood.Column // the part of the data that was fitted

	Parameters        []Parameter
	LogLikelihood     float64     // the maximum, by either method
	LogLikAtEstimates float64     // the log-likelihood at the estimates; NaN if they make some value impossible
	R0                Interval    // NaN if the model has none
	Converged         bool        // false if the draws come from chains that had not mixed
	Draws             [][]float64 // each has a value for each of the Parameters; they are not in the order of the chains
	Notes             note.List   // on the data, the estimates and R0
}

// Interval is an estimate with its 95% interval.
type Interval struct{ Estimate, Lower, Upper float64 }

func unknownInterval() Interval {
	return Interval{Estimate: math.NaN(), Lower: math.NaN(), Upper: math.NaN()}
}

// Parameter is the result for one free parameter.
type Parameter struct {
	model.Target
	Interval

	// Only MCMC gives these.
	SD   float64 // of the posterior
	Rhat float64 // rank-normalised split R-hat
	ESS  float64 // bulk effective sample size
}

// Count is the number of values that were fitted.
func (f *Fit) Count() (count int) {
	for _, c := range f.Columns {
		count += c.Count()
	}
	return count
}

// AIC is Akaike's information criterion, 2k − 2 max log L for k parameters.
func (f *Fit) AIC() float64 { return 2*float64(len(f.Parameters)) - 2*f.LogLikelihood }

// EstimatesFit reports whether the estimates, taken together, fit the data about as well as a draw does.
// Posterior means need not: they may lie between two modes, or off a curved ridge.
func (f *Fit) EstimatesFit() bool {
	return f.LogLikelihood-f.LogLikAtEstimates <= 5+2*float64(len(f.Parameters))
}

// Targets lists the free parameters.
func (f *Fit) Targets() (all []model.Target) {
	for _, p := range f.Parameters {
		all = append(all, p.Target)
	}
	return all
}

// Estimates lists the point estimates.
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
		m, _ = m.WithValues(p.Target, []float64{p.Estimate}) // one finite value for one cell cannot fail
	}
	return m
}

// DrawsFor gives the draws of the parameters that m has at their estimates. One that was set to another value keeps it.
func (f *Fit) DrawsFor(m *model.Model) batch.Draws {
	all := batch.Draws{Targets: f.Targets(), Points: f.Draws}
	return all.Without(func(t model.Target) bool {
		k := slices.IndexFunc(f.Parameters, func(p Parameter) bool { return p.Name == t.Name })
		return m.Values(t.Param)[t.Cells[0]] != f.Parameters[k].Estimate
	})
}

// ReproducesLikelihood reports whether the data have the same likelihood under a model and scenario as under the estimates.
// They do if the differences begin only after the data end.
func (f *Fit) ReproducesLikelihood(ctx context.Context, m *model.Model, scenario *model.Scenario) bool {
	logLik, err := f.logLikelihoodOf(ctx, &batch.Job{Model: m, Scenarios: []*model.Scenario{scenario}, Options: f.Options})
	return err == nil && f.matchesLogLik(logLik)
}

// matchesLogLik reports whether a log-likelihood is that at the estimates, to within the solver's error.
func (f *Fit) matchesLogLik(logLik float64) bool {
	if math.IsNaN(logLik) && math.IsNaN(f.LogLikAtEstimates) {
		return true
	}
	return math.Abs(logLik-f.LogLikAtEstimates) <= 0.01+1e-5*math.Abs(f.LogLikAtEstimates)
}

// job returns an unprepared job of the model at its estimates, with the scenario and options of the fit.
func (f *Fit) job() *batch.Job {
	return &batch.Job{Model: f.Estimated(), Scenarios: []*model.Scenario{f.Scenario}, Options: f.Options}
}

// logLikelihoodOf runs an unprepared job, and gives the log-likelihood of the data. It is NaN if any value is impossible.
func (f *Fit) logLikelihoodOf(ctx context.Context, job *batch.Job) (float64, error) {
	observer := likelihood.NewObserver(job, f.Columns)
	run, err := job.Mean(ctx)
	if err != nil {
		return 0, fmt.Errorf("%w\n    with the estimates of the fit", err)
	}
	reader := observer.Reader(run.Plan)
	reader.Read(run.Rows)
	logLik, impossible := reader.LogLikelihood()
	if impossible > 0 {
		return math.NaN(), nil
	}
	return logLik + observer.Constant(), nil
}
