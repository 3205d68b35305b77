package service

import (
	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/text/option"
)

// Repeats is the part of a request that asks for many runs: of a stochastic method, or with the draws of a fit.
type Repeats struct {
	Runs      *int
	FirstRun  *int // the number of the first, by default 1: with its seed, any run can be had again alone
	Each      bool // the runs are wanted one by one, and not summarised
	Estimates bool // take the estimates of the fit, and not its draws
}

// A drawsChoice says whether a model that starts from a fit takes its draws, if the request asks for no runs.
type drawsChoice bool

const (
	estimatesByDefault drawsChoice = false
	drawsByDefault     drawsChoice = true
)

// repeat adds the runs, their seed and their draws to a job.
func (c *modelCall) repeat(job *batch.Job, r Repeats, choice drawsChoice) error {
	isAsked := r.Runs != nil || r.FirstRun != nil || r.Each
	if isAsked && !job.IsStochastic() && c.model.Fit == nil {
		refusal := usagef("%v is for chance", r.firstGiven()).Hintf("add %v or %v, or %v for a fit's draws",
			option.Method.Is("gillespie"), option.Method.Is("binomial"), option.Fit)
		if err := c.refuseUseless(refusal); err != nil {
			return err
		}
	}
	job.Runs, job.FirstRun = valueOr(r.Runs, 0), valueOr(r.FirstRun, 1)
	switch {
	case r.Runs != nil && (job.Runs < 1 || job.Runs > batch.MaxRuns):
		return usagef("%v must lie between 1 and %d", option.Runs, batch.MaxRuns)
	case job.FirstRun < 1 || job.FirstRun > batch.MaxSerial:
		return usagef("%v must lie between 1 and %d", option.FirstRun, batch.MaxSerial)
	}
	if job.IsStochastic() {
		job.Seed = c.seed()
	}
	if c.model.Fit != nil && !r.Estimates && (isAsked || choice == drawsByDefault) {
		job.Draws = c.model.Fit.DrawsFor(job.Model)
		if r.Runs == nil && r.FirstRun == nil {
			job.Runs = min(len(job.Draws.Points), DefaultEnsembleRuns)
		}
	}
	if r.Each {
		job.Runs = max(job.Runs, 1)
	}
	return nil
}

func (r Repeats) firstGiven() option.Option {
	switch {
	case r.Runs != nil:
		return option.Runs
	case r.FirstRun != nil:
		return option.FirstRun
	}
	return option.Each
}

// newAveragedJob is newJob for a question that takes the mean of some runs at each point.
// It follows the equations, unless the request names a stochastic method or a number of runs.
func (c *modelCall) newAveragedJob(runs *int) (*batch.Job, error) {
	choice := equations
	if runs != nil {
		choice = ownMethod
	}
	job, err := c.newJob(choice)
	if err != nil || runs == nil && !job.IsStochastic() {
		return job, err
	}
	if err := c.repeat(job, Repeats{Runs: new(valueOr(runs, DefaultRunsPerPoint))}, estimatesByDefault); err != nil {
		return nil, err
	}
	if !job.IsStochastic() && c.model.Fit == nil { // they would all be the same
		job.Runs = 0
	}
	return job, nil
}
