package sim

import (
	"context"
	"math"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/rng"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/text/note"
)

// A method advances the state, one step at a time.
type method interface {
	// reset forgets the last run, and restart the last step: the state or the equations have changed.
	reset()
	restart()
	// step moves the state at t from next to y, and leaves in next the state at the time that it returns, not past stop.
	step(stop float64) (float64, error)
	// weigh gives the state within the last step, as weights on the rows of work.
	weigh(t float64, weights []float64)
}

// A run is a batch of lanes on its way through time. Every vector of it has
// the lanes of a cell side by side.
type run struct {
	*Plan
	*program.Machine
	runner  *Runner
	ctx     context.Context
	method  method
	streams *simd.Streams

	t, stepEnd float64
	work       []float64 // the method's rows, and y among them
	stride     int       // between those rows
	y, next    []float64 // the state at t, and at stepEnd
	x          []float64 // the state that code reads
	clock      []float64 // the time that code reads
	switches   []float64 // of the when rules, as code reads them
	weights    []float64

	start               program.Routine
	interpolate, clampX simd.Code // into x
	accept              simd.Code // next into y

	timeline
	evaluator
	observer
	spans []Span
	notes note.List
}

func newRun(runner *Runner, lanes int) *run {
	p := runner.plan
	r := &run{Plan: p, runner: runner, Machine: program.New(p.kernels, lanes)}
	r.x, r.clock = r.Place(p.Vector()...), r.Place(model.T, model.CurveT)
	var switches []*expr.Node
	for _, t := range p.switched {
		switches = append(switches, t.Switch)
	}
	r.switches = r.Place(switches...)
	r.next = r.Alloc(p.Size())
	r.prepareEvaluator()
	r.streams = simd.NewStreams(lanes)
	switch {
	case p.IsAdaptive():
		r.method = newAdaptive(r)
	case p.Method == "gillespie" && lanes > 1:
		r.method = newRace(r)
	case p.Method == "gillespie":
		r.method = newExact(r)
	case p.Method == "binomial":
		r.method = newBinomial(r)
	default:
		r.method = newFixed(r)
	}
	r.start = r.Routine(p.Start.Node())
	r.interpolate = r.combination(0, r.weights, expr.Stretch{End: p.Size()})
	r.clampX = r.clamp(r.people(r.x))
	r.prepareTimeline()
	r.prepareObserver()
	return r
}

// yRow is the row of the work that holds y. Dormand-Prince needs one before it,
// for the rows that each of its sums reads to be adjacent.
const yRow = 1

// allocWork gives a method its rows.
func (r *run) allocWork(rows int) {
	r.stride = simd.Padded(len(r.x)) | simd.Line // an odd number of cache lines, so that the rows fall in different sets
	r.work, r.weights = simd.Alloc(rows*r.stride), make([]float64, rows)
	r.y = r.row(yRow)
	r.accept = r.Map(expr.OpCopy, r.y, r.next)
}

func (r *run) row(i int) []float64 { return r.work[i*r.stride:][:len(r.x)] }

// people is the part of a state vector that is not totals.
func (r *run) people(vector []float64) []float64 { return vector[:r.Cells*r.Lanes] }

func (r *run) cells(vector []float64, s expr.Stretch) []float64 {
	return vector[s.First*r.Lanes : s.End*r.Lanes]
}

// combination binds some stretches of x to the rows of work from first on, weighted.
func (r *run) combination(first int, weights []float64, stretches ...expr.Stretch) (code simd.Code) {
	for _, s := range stretches {
		code = append(code, r.Product(r.cells(r.x, s), weights, r.work[first*r.stride+s.First*r.Lanes:], len(weights), r.stride)...)
	}
	return code
}

// clamp binds the removal of what rounding left below zero.
func (r *run) clamp(values []float64) simd.Code {
	return r.Map(expr.OpClamp, values, values)
}

// load puts the state at a time within the last step into x.
func (r *run) load(t float64) {
	if t == r.stepEnd {
		copy(r.x, r.next)
		return
	}
	r.method.weigh(t, r.weights)
	r.interpolate.Run()
}

// cut ends the last step at t.
func (r *run) cut(t float64) {
	r.load(t)
	r.clampX.Run()
	copy(r.next, r.x)
	r.stepEnd = t
	r.method.restart()
}

// make runs the chosen inputs, repeating them to fill the lanes, and stores their results.
func (r *run) make(ctx context.Context, inputs []Input, chosen []int, results []Result) error {
	r.ctx, r.spans, r.notes = ctx, nil, nil
	varied := r.Input(r.Inputs)
	for lane := range r.Lanes {
		for i, value := range inputs[chosen[lane%len(chosen)]].Point {
			varied[i*r.Lanes+lane] = value
		}
	}
	r.rows = make([]float64, len(chosen)*len(r.Times)*r.Row.Size())
	for pass := range r.passes {
		for lane := 0; lane < r.Lanes && r.IsStochastic(); lane++ {
			r.streams.Put(lane, rng.NewStream(r.Seed, inputs[chosen[lane%len(chosen)]].Number))
		}
		r.Refresh(expr.PerRun)
		r.beginPass(pass)
		if err := r.begin(); err != nil {
			return err
		}
		if err := r.travel(); err != nil {
			return err
		}
		if err := r.endPass(); err != nil {
			return err
		}
	}
	return r.collect(chosen, results)
}

func (r *run) begin() error {
	clear(r.work)
	r.t, r.rationing, r.clamping, r.careful = r.Time.Start, false, false, false
	r.emptied = map[*system.State]bool{}
	r.method.reset()
	start := r.start.Get()
	if err := r.defined(r.Start, start, "at the start"); err != nil {
		return err
	}
	for i, people := range start {
		// 1 - 0.9 - 0.1 is a little below 0, and is meant to be 0.
		if people < 0 && people < -1e-14*r.largest(start, i) {
			return r.fault(i, func() error {
				q, cell := r.Start.Find(i)
				return syntax.Errorf(q.Pos, "%s is %.6g, and a state cannot be negative", q.Describe(cell), people)
			})
		}
		r.y[i] = max(people, 0)
		if r.IsStochastic() {
			r.y[i] = math.Round(r.y[i])
			if math.Abs(r.y[i]-people) > 1e-9 && r.Remarks == nil {
				r.note("starting values are rounded to whole people")
			}
		}
	}
	return r.beginTimeline()
}

// largest finds the greatest value in the lane of the given index.
func (r *run) largest(vector []float64, index int) (greatest float64) {
	for i := index % r.Lanes; i < len(vector); i += r.Lanes {
		greatest = max(greatest, vector[i])
	}
	return greatest
}

// fault ejects the lane that an index of a vector is in. Only a run alone explains itself.
func (r *run) fault(index int, explain func() error) error {
	if r.Lanes > 1 {
		return ejection{index % r.Lanes}
	}
	return explain()
}

// defined checks the values that code has just computed.
func (r *run) defined(qs system.Quantities, values []float64, when string) error {
	if i := expr.NotFinite(values); i >= 0 {
		return r.fault(i, func() error { return qs.Undefined(i, r.Evaluator(0), when) })
	}
	return nil
}

// definedAt is defined for a moment of the run.
func (r *run) definedAt(qs system.Quantities, values []float64, t float64) error {
	if expr.NotFinite(values) < 0 {
		return nil
	}
	return r.defined(qs, values, "at "+r.Time.Describe(t))
}

func (r *run) note(format string, args ...any) {
	r.notes.Add(note.Infof(note.Other, format, args...))
}
