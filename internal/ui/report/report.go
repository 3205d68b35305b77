// Package report runs a model's scenarios and writes one HTML page for those who
// decide: the findings, and then all that they rest on.
//
// The page has no script and refers to no other file. The same input gives the same bytes.
package report

import (
	"context"
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/fit"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/present"
)

// MaxRuns limits the runs of a scenario, since every run's outcomes are kept.
const MaxRuns = 1_000_000

// mostScenarios is how many are put in words and drawn. The table has them all.
const mostScenarios = 8

// Report is a batch.Question whose answer is a page.
type Report struct {
	Job     *batch.Job // its first scenario is the one that the others are compared with
	Source  *load.Loaded
	Fit     *fit.Fit // or nil
	FitFile load.File
	Plot    []model.Series // in place of the usual charts
	Log     bool

	Command, Version string
	Notes            []string // the caveats; Answer adds its own

	leads     []*model.Symbol // the job's first series are their totals
	outcomes  []outcome
	omissions []string // what the table leaves out
	views     []view
	results   []*result // of each scenario
	analyses  present.Analyses
	pictures  []picture
	fitted    picture
}

// Design asks the job for what the page needs.
func (r *Report) Design() error {
	job := r.Job
	if !job.IsStochastic() && len(job.Draws.Targets) == 0 {
		job.Runs = 0 // they would all be the same
	}
	r.leads = present.Leads(job.Model)
	for _, state := range r.leads {
		job.Series = append(job.Series, state.Series().Summed())
	}
	r.chooseViews()
	return r.chooseOutcomes()
}

// Progress is the part of the runs that is done.
func (r *Report) Progress() float64 { return r.Job.Progress() }

// Answer makes the runs of the prepared job, and all that follows from them.
func (r *Report) Answer(ctx context.Context) error {
	for _, step := range []func(context.Context) error{r.simulate, r.analyze, r.draw, r.drawFit} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	r.qualify()
	return ctx.Err()
}

// leading is the job of the scenarios that are put in words and drawn.
func (r *Report) leading() *batch.Job {
	return &batch.Job{Model: r.Job.Model, Scenarios: r.Job.Scenarios[:min(len(r.Job.Scenarios), mostScenarios)], Options: r.Job.Options}
}

// analyze derives R0 and its kin. A model that has none still has a report.
func (r *Report) analyze(ctx context.Context) (err error) {
	job := r.leading()
	if job.Model.Infections() == nil {
		return nil
	}
	if job.IsStochastic() {
		job.Method, job.Step = "ode", 0
	}
	if r.analyses, err = present.Analyze(ctx, job, job.Model.Time.Start); err == nil && len(r.Job.Draws.Targets) > 0 {
		err = r.analyses.Reports[0].AddDraws(ctx, job.Model, job.Options, r.Job.Draws)
	}
	if err != nil {
		r.analyses.Reports = nil
		r.note("R0 is left out: %v", err)
	}
	r.Notes = append(r.Notes, r.analyses.HeadlineNotes()...)
	return ctx.Err()
}

// qualify notes where the figures claim less than they seem to.
func (r *Report) qualify() {
	var unfinished present.ScenarioNotes
	for _, s := range r.results {
		if r.Job.Model.Infections() != nil && slices.ContainsFunc(s.courses, isUnfinished) {
			unfinished.Add(s.scenario, fmt.Sprintf("the epidemic is not over when the run ends, on %s: totals and peaks count only up to then, and a lower one may be just a delay", r.day(r.span().End)))
		}
	}
	r.Notes = append(r.Notes, unfinished.Among(len(r.results))...)
	if r.isEnsemble() && r.Job.Runs < 200 {
		r.note("%d runs are too few to place the ends of a 95%% range well", r.Job.Runs)
	}
	if r.Fit == nil {
		return
	}
	r.note("the ranges reflect uncertainty in the fitted parameters, but not in the others or in the form of the model")
	for _, p := range r.Fit.Parameters {
		if !r.keepsEstimate(p) {
			r.note("the estimate of %s is replaced by --set, so the findings are not those of the fit", p.Name)
		}
	}
}

func (r *Report) keepsEstimate(p fit.Parameter) bool {
	return r.Job.Model.Values(p.Param)[p.Cells[0]] == p.Estimate
}

// leadsWithFit reports whether the first scenario is the fitted one, with nothing set since.
func (r *Report) leadsWithFit() bool {
	if r.Fit == nil || r.Fit.Scenario != r.Job.Scenarios[0] {
		return false
	}
	fitted := r.Fit.Estimated()
	return !slices.ContainsFunc(fitted.Params, func(p *model.Symbol) bool { return !slices.Equal(fitted.Values(p), r.Job.Model.Values(p)) })
}

func (r *Report) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Report) isEnsemble() bool { return r.Job.Runs > 1 }

func (r *Report) span() model.Time { return r.Job.Plans[0].Time }
