package kermack

import (
	"cmp"
	"context"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Options say what to run and how. A field left zero takes the model's own choice, or the default.
type Options struct {
	Scenario   string
	To         float64   // another end
	At         []float64 // the times of the rows, in place of the model's own
	Method     string    // as on the command line: "ode", "stiff", "rk4", "euler", "gillespie" or "binomial"
	Step       float64   // of a fixed-step method
	Rtol, Atol float64   // of an adaptive method
	Seed       uint64    // of a stochastic method, and of a sweep's samples
	Threads    int
	Rt         bool // adds the column "Rt", the reproduction number
}

// Result is one run. Names are those of the command line's columns, as in "S[child]".
type Result struct {
	Times []float64
	// Columns has each state, flow and let at those times. A flow's column is
	// the number who moved since the row before.
	Columns map[string][]float64
	// Measures has each measure, or NaN where its moment never came.
	Measures map[string]float64
	// Notes tell what happened on the way, such as a state that ran empty.
	Notes []string
}

// Run simulates the model, until it is done or ctx ends.
func (m *Model) Run(ctx context.Context, options Options) (*Result, error) {
	var result *Result
	err := m.each(ctx, options, &batch.Job{}, true, func(_ batch.Run, r *Result, err error) error {
		result = r
		return err
	})
	return result, err
}

// configure gives a job the model and the options.
func (m *Model) configure(job *batch.Job, o Options) error {
	scenario, err := m.model.Scenario(cmp.Or(o.Scenario, "base"))
	job.Model, job.Threads, job.Scenarios = m.model, o.Threads, []*model.Scenario{scenario}
	job.Options = sim.Options{Method: o.Method, Step: o.Step, Rtol: o.Rtol, Atol: o.Atol, Seed: o.Seed}
	if o.To != 0 {
		job.End = &o.To
	}
	if len(o.At) > 0 {
		job.At = o.At
	}
	return err
}

func (m *Model) each(ctx context.Context, o Options, job *batch.Job, curves bool, yield func(batch.Run, *Result, error) error) error {
	if err := m.configure(job, o); err != nil {
		return err
	}
	job.Measures = m.model.Measures
	if curves {
		job.AskForColumns()
	}
	if curves && o.Rt {
		job.Series = append(job.Series, model.Rt)
	}
	if err := cmp.Or(ngm.DeriveRt(job), job.Prepare()); err != nil {
		return err
	}
	columns, measures := job.Plans[0].Row[:len(job.Series)].Names(), job.Plans[0].Results.Names()
	return job.Each(ctx, func(run batch.Run) error {
		if run.Err != nil {
			return yield(run, nil, run.Err)
		}
		r := &Result{Times: slices.Clone(run.Times), Columns: map[string][]float64{}, Measures: map[string]float64{}, Notes: slices.Concat(run.Remarks.Say(wording.Flags), run.Notes.Say(wording.Flags))}
		for cell, name := range columns {
			r.Columns[name] = run.Column(cell)
		}
		for cell, name := range measures {
			r.Measures[name] = run.Measures[cell]
		}
		return yield(run, r, nil)
	})
}
