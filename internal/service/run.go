package service

import (
	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// Content is what a table of runs holds.
type Content int

// The contents of a table.
const (
	NoTable  Content = iota
	Rows             // each state, flow and let through time
	Measures         // each measure
)

// Recording is the part of a request that says what to record of each run. To record less is faster.
type Recording struct {
	Table Content
	// Overview asks for what a summary in words needs: the measures and, unless they alone are to stand for many runs, the rows.
	Overview bool
	// StatePeaks says that the overview of a model with no measures will give the peak of each state.
	StatePeaks bool
	Rt         bool      // adds the reproduction number to the rows
	At         []string  // the times of the rows, with commas between, in place of the model's own
	Times      []float64 // more of those, as numbers
	Lines      []Line    // of a chart
}

// RunRequest asks for runs of a model as it stands.
type RunRequest struct {
	Setup
	Repeats   Repeats
	Recording Recording
}

// PlanRun checks a request, and returns its runs, ready to be made. The first that fails ends them.
func (c Caller) PlanRun(r RunRequest) (*Simulation, error) {
	call := c.beginWith(r.Setup)
	if r.Recording.Table == Measures && len(r.Model.Measures) == 0 {
		return nil, r.Model.noMeasures()
	}
	if r.Recording.Table == Measures && r.Recording.Rt {
		return nil, usagef("%v adds a column to the rows, which %v leaves out", option.Rt, option.Measures).Hintf("analyze gives Rt at one time")
	}
	job, err := call.newJob(ownMethod)
	if err != nil {
		return nil, err
	}
	if err := call.repeat(job, r.Repeats, drawsByDefault); err != nil {
		return nil, err
	}
	s, err := call.newSimulation(job, r.Repeats, r.Recording)
	if err != nil {
		return nil, err
	}
	return s, call.prepare(job)
}

func (m *Model) noMeasures() *note.Error {
	return usagef("%s has no measures: add a line such as: measure highest = peak(%s)", m.Name, m.Lead().Name)
}

// newSimulation has a job record what is asked for.
func (c *modelCall) newSimulation(job *batch.Job, repeats Repeats, r Recording) (*Simulation, error) {
	if r.Table == Measures || r.Overview {
		job.Measures = job.Model.Measures
	}
	overviewNeedsRows := r.Overview && r.Table == NoTable && (job.Runs == 0 || job.Measures == nil)
	if r.Table == Rows || overviewNeedsRows {
		job.RecordColumns()
	}
	if r.Rt {
		job.Series = append(job.Series, model.Rt)
	}
	s := &Simulation{Job: job, Model: c.model, Summarised: job.Runs > 0 && !repeats.Each, FirstLine: len(job.Series), call: c}
	s.watch = sim.WatchMeasures
	if r.StatePeaks && len(job.Measures) == 0 {
		s.watch = sim.WatchStates
	}
	job.Series = append(job.Series, r.Lines...)
	times, err := parseAll(c.caller.name(option.At), r.At, job.Model.ParseNumbers)
	job.At = append(times, r.Times...)
	return s, err
}
