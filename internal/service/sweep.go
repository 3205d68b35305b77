package service

import (
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// SweepRequest asks for runs at many values of some parameters.
type SweepRequest struct {
	Setup
	Vary      []string // each as x, x=0.1:0.4 or x=1,2,5
	Steps     *int     // points that a grid takes from each range
	Samples   *int     // space-filling points, in place of a grid
	Repeats   Repeats
	Recording Recording
	Plot      []string // measures for a chart, in place of the model's own
}

// PlanSweep checks a request, and returns its runs, ready to be made. Those that fail are counted, and the others go on.
func (c Caller) PlanSweep(r SweepRequest) (*Simulation, error) {
	call := c.beginWith(r.Setup)
	job, err := call.newJob(ownMethod)
	if err != nil {
		return nil, err
	}
	if job.Design, err = call.sweepDesign(r); err != nil {
		return nil, note.AsUsage(err)
	}
	if err := call.repeat(job, r.Repeats, estimatesByDefault); err != nil {
		return nil, err
	}
	plotted, err := parseAll(c.name(option.Plot), r.Plot, r.Model.ParseMeasures)
	if err != nil {
		return nil, fmt.Errorf("%w\n%w", err, usagef("without %v, %v takes measures", option.Curves, option.Plot))
	}
	if r.Recording.Table == Measures && len(r.Model.Measures) == 0 {
		if err := call.refuseUseless(usagef("%v, or ask for %v", r.Model.noMeasures(), option.Curves)); err != nil {
			return nil, err
		}
	}
	s, err := call.newSimulation(job, r.Repeats, r.Recording)
	if err != nil {
		return nil, err
	}
	s.isSweep = true
	if plotted != nil {
		s.FirstPlotted = len(job.Measures)
		job.Measures = slices.Concat(job.Measures, plotted)
	}
	return s, call.prepare(job)
}

func (c *modelCall) sweepDesign(r SweepRequest) (batch.Design, error) {
	factors, err := batch.ParseFactors(r.Model.Model, c.caller.name(option.Vary), r.Vary)
	if err != nil {
		return batch.Design{}, err
	}
	if r.Samples == nil {
		return batch.Grid(factors, valueOr(r.Steps, DefaultGridSteps))
	}
	if r.Steps != nil {
		refusal := usagef("%v makes a grid and %v draws points", option.Steps, option.Samples).Hintf("give one of them")
		if err := c.refuseUseless(refusal); err != nil {
			return batch.Design{}, err
		}
	}
	return batch.Sample(factors, *r.Samples, c.seed())
}
