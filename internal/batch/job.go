// Package batch makes many runs: it chooses their parameters, shares them
// among threads, and hands the results over in order.
package batch

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/kermack/kermack/internal/model"
	"github.com/kermack/kermack/internal/sim"
	"github.com/kermack/kermack/internal/simd"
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

	done atomic.Int64
}

// Run is one run of a job.
type Run struct {
	*sim.Plan
	Point []float64 // the values of the varied parameters
	*sim.Result
}

// Column returns one cell of the series, in every row.
func (r Run) Column(cell int) []float64 {
	values, stride := make([]float64, len(r.Times)), len(r.Rows)/len(r.Times)
	for i := range values {
		values[i] = r.Rows[i*stride+cell]
	}
	return values
}

// AskForColumns adds the model's states, flows and lets to the series.
func (j *Job) AskForColumns() {
	for _, s := range j.Model.Columns() {
		j.Series = append(j.Series, s.Series())
	}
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
func (j *Job) Progress() float64 { return float64(j.done.Load()) / progressUnit / float64(j.Len()) }

// progressUnit is what one run adds to done.
const progressUnit = 1 << 10

// A block is consecutive runs of one plan, batched by similarity. Its edges and
// its batches depend on nothing but the job, so threads cannot change a result.
type block struct {
	plan   *sim.Plan
	lanes  int
	points [][]float64
	runs   []sim.Result
}

// A task is one batch of a block.
type task struct {
	*block
	members []int
	last    bool
}

func (j *Job) tasks(yield func(task) bool) {
	const mostRuns, mostValues = 1 << 14, 1 << 21
	points := j.Design.Len()
	for _, plan := range j.Plans {
		lanes, size := 1, 1
		if points > 1 {
			lanes = min(plan.BatchSize(), simd.Padded(points))
		}
		if lanes > 1 {
			size = max(min(mostRuns, mostValues/(1+len(plan.Times)*plan.Row.Size()+plan.Results.Size()))/lanes, 1) * lanes
		}
		for first := 0; first < points; first += size {
			b := &block{plan: plan, lanes: lanes, points: j.Design.Points(first, min(size, points-first))}
			b.runs = make([]sim.Result, len(b.points))
			for order := bySimilarity(b.points, lanes); len(order) > 0; {
				n := min(lanes, len(order))
				if !yield(task{b, order[:n], n == len(order)}) {
					return
				}
				order = order[n:]
			}
		}
	}
}

func (j *Job) newWorker() func(context.Context, task) error {
	var plan *sim.Plan
	var runner *sim.Runner
	return func(ctx context.Context, t task) error {
		if t.plan != plan {
			plan, runner = t.plan, t.plan.NewRunner(t.lanes)
		}
		var counted int64
		runner.Progress = func(part float64) {
			if now := int64(part * progressUnit * float64(len(t.members))); now > counted {
				j.done.Add(now - counted)
				counted = now
			}
		}
		defer runner.Progress(1)
		return runner.Run(ctx, t.points, t.members, t.runs)
	}
}

// Each makes the runs of a prepared job and yields them in order, until yield
// fails or ctx ends. A run that fails is yielded too, with its Err.
func (j *Job) Each(ctx context.Context, yield func(Run) error) error {
	j.done.Store(0)
	threads := j.Threads
	if cores := runtime.GOMAXPROCS(0); threads <= 0 || threads > 4*cores {
		threads = cores
	}
	return inOrder(ctx, j.tasks, min(threads, j.Len()), j.newWorker, func(t task) error {
		for i := 0; t.last && i < len(t.runs); i++ {
			if err := yield(Run{t.plan, t.points[i], &t.runs[i]}); err != nil {
				return err
			}
		}
		return nil
	})
}
