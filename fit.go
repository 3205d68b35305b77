package kermack

import (
	"context"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/fit"
	"github.com/kermack/kermack/internal/numeric/mcmc"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Fitting says what to estimate, and how.
type Fitting struct {
	Free       []string // as "beta", "mu[high]" or "k=1:50"; nil means the parameters with a prior
	By         string   // "mle" (the default) or "mcmc"
	ESS        int      // the effective sample size that mcmc must reach; 0 means 1000
	Iterations int      // the most of each chain; 0 means 70,000
}

// Fit is what was learnt of a model from data. To change its fields changes nothing that its methods give.
type Fit struct {
	Parameters         map[string]Estimate
	R0                 Estimate // NaN if the model has none
	LogLikelihood, AIC float64
	Converged          bool                 // false if the chains of mcmc had not
	Draws              map[string][]float64 // plausible values: the ith of each parameter belong together
	Notes              []string

	fit *fit.Fit
}

// Fit estimates parameters from the columns of data that the model observes, on all cores.
func (m *Model) Fit(ctx context.Context, data *Data, fitting Fitting, options Options) (*Fit, error) {
	p := fit.Problem{Job: &batch.Job{}, Method: fitting.By, ESS: fitting.ESS, Iterations: fitting.Iterations}
	err := m.configureEquations(p.Job, options, 0)
	if err == nil {
		err = p.Match(data.series)
	}
	if err == nil {
		p.Free, err = fit.ParseFree(m.model, "Free", fitting.Free)
	}
	if err == nil {
		err = ask(ctx, p.Job, &p)
	}
	return newFit(p.Fit, err)
}

// OpenFit reads the text of a fit.json. It refuses a fit of another model, but not for scenarios added since.
func (m *Model) OpenFit(ctx context.Context, json []byte) (*Fit, error) {
	return newFit(fit.Open(ctx, "this", json, m.model))
}

func newFit(inner *fit.Fit, err error) (*Fit, error) {
	if err != nil {
		return nil, err
	}
	estimate := func(i fit.Interval) Estimate { return Estimate{i.Estimate, i.Lower, i.Upper} }
	f := &Fit{map[string]Estimate{}, estimate(inner.R0), inner.LogLikelihood, inner.AIC(), inner.Converged, map[string][]float64{}, slices.Clone(inner.Notes.Say(wording.Flags)), inner}
	for k, p := range inner.Parameters {
		f.Parameters[p.Name], f.Draws[p.Name] = estimate(p.Interval), mcmc.Column(inner.Draws, k)
	}
	return f, nil
}

// JSON is the text of a fit.json.
func (f *Fit) JSON() ([]byte, error) { return f.fit.Record().JSON() }

// Model is the model with the estimates in place.
func (f *Fit) Model() *Model { return &Model{model: f.fit.Estimated()} }

// Quantile is one level of the forecast of one value.
type Quantile struct {
	Column       string
	Time         float64
	Date         string // "" if the model has no dates
	Level, Value float64
}

// Forecast predicts the fitted columns for the periods that end within so many days after the
// data's last row, at 23 levels, noise included. The scenario and method are by default the fit's.
func (f *Fit) Forecast(ctx context.Context, horizon float64, options Options) (all []Quantile, err error) {
	if options.Scenario == "" {
		options.Scenario = f.fit.Scenario.Name
	}
	var job batch.Job
	if err := f.Model().configure(&job, options); err != nil {
		return nil, err
	}
	f.fit.Solve(&job)
	columns, err := f.fit.Future(horizon)
	if err != nil {
		return nil, err
	}
	predictions, err := f.fit.Forecast(ctx, &job, columns)
	for _, p := range predictions {
		for i, t := range p.Times {
			for k, level := range fit.Levels {
				all = append(all, Quantile{p.Name, t, job.Model.Time.Date(t), level, p.Quantiles[i][k]})
			}
		}
	}
	return all, err
}
