package sim

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/system"
)

// The observer records the rows of a run, and feeds the probes of its measures.
// A probe that reads another waits for a later pass through the same run.
type observer struct {
	rows    []float64 // lane after lane
	series  *sampler
	values  []float64 // of the series, in one row
	passes  []*probes
	pass    int
	watches []watch
	results program.Routine
	readBy  [][]*probe // each measure
}

// A watch is something to do at each of some times, in order.
type watch struct {
	times []float64
	do    func(t float64, left int) error
}

func (r *run) prepareObserver() {
	r.values = r.Alloc(r.Row.Size())
	r.series = r.newSampler(program.Output{Value: r.Row.Node(), Into: r.values})
	for pass := 0; pass == 0 || slices.ContainsFunc(r.Probes, func(p *system.Probe) bool { return p.Pass == pass }); pass++ {
		r.passes = append(r.passes, newProbes(r, pass))
	}
	r.results = r.Routine(r.Results.Node())
	for _, measure := range r.Results {
		var read []*probe
		reaches := expr.Reaches(measure.Node)
		for _, pass := range r.passes {
			for _, p := range pass.all {
				if _, reads := reaches[p.Result]; reads {
					read = append(read, p)
				}
			}
		}
		r.readBy = append(r.readBy, read)
	}
}

func (r *run) beginPass(pass int) {
	r.pass, r.watches = pass, r.passes[pass].begin(r.watches[:0])
	if pass == 0 && len(r.Times) > 0 {
		r.watches = append(r.watches, watch{r.Times, r.record})
	}
}

func (r *run) endPass() error {
	if r.triggers != nil {
		r.triggers.finish()
	}
	return r.passes[r.pass].end()
}

// observeBefore serves the times that the last step has passed. One at its very
// end waits, for the rules that are due then come first.
func (r *run) observeBefore(end float64) error {
	for i := range r.watches {
		for w := &r.watches[i]; len(w.times) > 0 && w.times[0] < end; w.times = w.times[1:] {
			r.method.weigh(w.times[0], r.weights)
			if err := w.do(w.times[0], len(w.times)-1); err != nil {
				return err
			}
		}
	}
	return nil
}

// nextWatch is the first time after t that something is to be observed at.
func (r *run) nextWatch() float64 {
	next := math.Inf(1)
	for _, w := range r.watches {
		if i := slices.IndexFunc(w.times, func(t float64) bool { return t > r.t }); i >= 0 {
			next = min(next, w.times[i])
		}
	}
	return next
}

func (r *run) observeEnd() error {
	r.stepsTaken++ // as if by a step of no length
	clear(r.weights)
	r.weights[yRow] = 1
	for _, w := range r.watches {
		if len(w.times) > 0 {
			if err := w.do(r.t, 0); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *run) record(t float64, left int) error {
	r.series.sample(t)
	values := r.values
	if r.IsStochastic() {
		r.forgiveUndefined(values)
	} else if err := r.definedAt(r.Row, values, t); err != nil {
		return err
	}
	width, row := len(values)/r.Lanes, len(r.Times)-1-left
	for lane, at := 0, row*width; at < len(r.rows); lane, at = lane+1, at+len(r.Times)*width {
		r.Lane(r.rows[at:][:width], values, lane)
	}
	return nil
}

// forgiveUndefined leaves a value that is only shown empty. Chance makes counts
// exactly 0, where a ratio that is sound in the equations has no value.
func (r *run) forgiveUndefined(values []float64) {
	for i := range values {
		if !expr.IsFinite(values[i]) {
			q, _ := r.Row.Find(i / r.Lanes)
			values[i] = math.NaN()
			r.note("%s has no value in some rows, as where it divides by a count of 0: it is empty there, and left out of summaries", q.Name)
		}
	}
}

// collect stores the result of each lane that has a run of its own.
func (r *run) collect(chosen []int, results []Result) error {
	r.Refresh(expr.PerRun)
	values := r.results.Get()
	width, count := len(values)/r.Lanes, len(r.Results)
	measures, rising := make([]float64, len(chosen)*width), make([]bool, len(chosen)*count)
	offset := 0
	for k, q := range r.Results {
		for lane := range chosen {
			missing := false
			for _, p := range r.readBy[k] {
				missing, rising[lane*count+k] = missing || p.missing(lane), rising[lane*count+k] || p.rising[lane]
			}
			for cell := offset; cell < offset+q.Node.Size; cell++ {
				value := values[cell*r.Lanes+lane]
				if !expr.IsFinite(value) {
					value = math.NaN()
					if !missing {
						return r.fault(lane, func() error { return r.Results.Undefined(cell, r.Evaluator(0), "in this run") })
					}
				}
				measures[lane*width+cell] = value
			}
		}
		offset += q.Node.Size
	}
	size := len(r.rows) / len(chosen)
	for rows := range slices.Chunk(r.rows, max(size, 1)) {
		r.countMoved(rows)
	}
	for lane, i := range chosen {
		rows := r.rows[lane*size:][:size:size]
		results[i] = Result{
			Rows: rows, Measures: measures[lane*width:][:width:width], Rising: rising[lane*count:][:count:count],
			Spans: r.spans, Notes: r.notes,
		}
		for cell := lane; cell < len(r.start.Out) && size > 0; cell += r.Lanes {
			results[i].Population += r.start.Out[cell]
		}
	}
	return nil
}

// countMoved turns the totals in the columns of flows into what moved since the row before.
func (r *run) countMoved(rows []float64) {
	width, offset := r.Row.Size(), 0
	for k, q := range r.Row[:len(r.Series)] {
		for at := len(rows) - width + offset; r.Series[k].Moved && at >= 0; at -= width {
			for cell := at; cell < at+q.Node.Size; cell++ {
				if at < width {
					rows[cell] = 0
				} else {
					rows[cell] = max(rows[cell]-rows[cell-width], 0)
				}
			}
		}
		offset += q.Node.Size
	}
}
