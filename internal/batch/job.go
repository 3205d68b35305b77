// Package batch makes many runs: it chooses their parameters, shares them
// among threads, and hands the results over in order.
package batch

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/kermack/kermack/internal/model"
	"github.com/kermack/kermack/internal/sim"
	"github.com/kermack/kermack/internal/system"
)

// Job is a run for each point of a design, in each of some scenarios.
type Job struct {
	Model     *model.Model
	Scenarios []*model.Scenario
	Design    Design // the zero Design is one run, as the model stands
	Series    []model.Series
	Measures  []*model.Symbol
	sim.Options
	Threads int // 0 for all cores

	Plans []*sim.Plan // of each scenario, once prepared

	done, lead atomic.Int64 // runs yielded; millionths of the run that comes next
}

// Run is one run of a job.
type Run struct {
	*sim.Plan
	Point []float64 // the values of the varied parameters
	sim.Result
}

// Scenarios finds scenarios by name: all of them for "all", and base for none.
func Scenarios(m *model.Model, names []string) ([]*model.Scenario, error) {
	if len(names) == 0 {
		return m.Scenarios[:1], nil
	}
	var chosen []*model.Scenario
	for _, name := range names {
		named := m.Scenarios
		if name != "all" {
			s, err := m.Scenario(name)
			if err != nil {
				return nil, err
			}
			named = []*model.Scenario{s}
		}
		for _, s := range named {
			if !slices.Contains(chosen, s) {
				chosen = append(chosen, s)
			}
		}
	}
	return chosen, nil
}

// Prepare settles the job's plans, and checks its options.
func (j *Job) Prepare() error {
	request := system.Request{Series: j.Series, Measures: j.Measures}
	for _, f := range j.Design.Factors {
		request.Varied = append(request.Varied, f.Target)
	}
	j.Plans = nil
	for _, request.Scenario = range j.Scenarios {
		plan, err := sim.NewPlan(system.New(j.Model, request), j.Options)
		if err != nil {
			return err
		}
		j.Plans = append(j.Plans, plan)
	}
	return nil
}

// Len is the number of runs.
func (j *Job) Len() int { return len(j.Scenarios) * j.Design.Len() }

// Progress is the part of the job that is done. It may be called while Each runs.
func (j *Job) Progress() float64 {
	return (float64(j.done.Load()) + float64(j.lead.Load())/1e6) / float64(j.Len())
}

// A share is the runs of a plan, cut into batches. Where the cuts lie depends
// on nothing but the job, so threads cannot change a result.
type share struct {
	plan         *sim.Plan
	lanes, first int // first is the number of its first batch in the job
}

// Each makes the runs of a prepared job and yields them in order, until yield
// fails or ctx ends. A run that fails is yielded too, with its Err.
func (j *Job) Each(ctx context.Context, yield func(Run) error) error {
	j.done.Store(0)
	var shares []share
	points, batches := j.Design.Len(), 0
	for _, plan := range j.Plans {
		lanes := 1
		if points > 1 {
			lanes = min(plan.BatchSize(), (points+7)&^7)
		}
		shares, batches = append(shares, share{plan, lanes, batches}), batches+(points+lanes-1)/lanes
	}
	newWorker := func() func(context.Context, int) ([]Run, error) {
		var runner *sim.Runner
		at := 0
		return func(ctx context.Context, batch int) ([]Run, error) {
			for ; at+1 < len(shares) && shares[at+1].first <= batch; at++ {
				runner = nil
			}
			s := shares[at]
			if runner == nil {
				runner = s.plan.NewRunner(s.lanes)
			}
			runner.Progress = func(part float64) {
				if j.done.Load() == int64(at*points+(batch-s.first)*s.lanes) {
					j.lead.Store(int64(part * 1e6))
				}
			}
			first := (batch - s.first) * s.lanes
			inputs := j.Design.Points(first, min(s.lanes, points-first))
			results, err := runner.Run(ctx, inputs)
			runs := make([]Run, len(results))
			for i, result := range results {
				runs[i] = Run{s.plan, inputs[i], result}
			}
			return runs, err
		}
	}
	return inOrder(ctx, batches, j.Threads, newWorker, func(runs []Run) error {
		for _, run := range runs {
			if err := yield(run); err != nil {
				return err
			}
		}
		j.lead.Store(0)
		j.done.Add(int64(len(runs)))
		return nil
	})
}
