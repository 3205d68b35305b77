package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/text/note"
)

// Watch says which peaks a deterministic run that is made alone is to follow between its rows, and to have notes on. It changes no result.
type Watch int

// The peaks that can be watched.
const (
	WatchNothing  Watch = iota
	WatchMeasures       // those of peak and peak_time, and the conditions of first_time
	WatchStates         // those too, and that of each state's total
)

// A peakWatch finds the true peaks of some series from the dense output, to compare with their highest rows.
type peakWatch struct {
	run      *run
	subjects []subject
	reader   *denseReader

	// For each cell of the subjects.
	values, sizes     []float64 // as last read, and the magnitudes that their rounding errors are relative to
	highestRow        []float64
	peak, time, noise []float64 // the highest value at any time, when that was, and its rounding error
	samples           [peakSamples + 1][]float64
	glimpses          glimpses
}

// peakSamples is the number of parts into which an adaptive step is sampled.
const peakSamples = 4

// A subject is a series whose peak is read.
type subject struct {
	name     string
	shape    model.Shape
	node     *expr.Node
	negated  bool // node is the negative of what is named, whose lowest value is then meant
	isMargin bool // node is the margin of the condition that is named
}

func subjectOf(p *system.Probe) subject {
	s := subject{shape: p.Of.Shape, node: p.Of.Node}
	written := p.Probe.Of.Syntax
	unary, isUnary := written.(*syntax.Unary)
	switch {
	case p.Function == "first_time":
		s.node = expr.Margin(s.node)
		s.isMargin = true
	case isUnary && unary.Op == "-":
		written = unary.X
		s.negated = true
	}
	s.name = syntax.Format(written)
	if _, isName := written.(*syntax.Name); !isName && len(s.shape) > 0 {
		s.name = "(" + s.name + ")"
	}
	return s
}

func (s subject) cellName(cell int) string { return s.shape.CellName(s.name, cell) }

// format words a value of node as one of what is named.
func (s subject) format(value float64) string {
	if s.negated {
		value = 0 - value // which has no -0
	}
	return human.Round(value)
}

// andOthers words how many more cells a note holds for.
func andOthers(cells int) string {
	if cells == 0 {
		return ""
	}
	return fmt.Sprintf(" (and likewise in %s)", human.Count(cells, "other group"))
}

// newPeakWatch returns the watch of a pass, or nil if it has nothing to watch.
func newPeakWatch(r *run, probes []*probe, pass int) *peakWatch {
	if r.plan.Watch == WatchNothing || r.lanes > 1 || r.plan.IsStochastic() {
		return nil
	}
	w := &peakWatch{run: r}
	for _, p := range probes {
		if p.peak != nil || p.spec.Function == "first_time" {
			w.subjects = append(w.subjects, subjectOf(p.spec))
		}
	}
	if r.plan.Watch == WatchStates && pass == 0 {
		for _, state := range r.system.States {
			name := state.Name
			if len(state.Shape) > 0 {
				name = "sum(" + name + ")"
			}
			w.subjects = append(w.subjects, subject{name: name, node: expr.Sum(state.People, state.People.Size, 1)})
		}
	}
	if w.subjects == nil {
		return nil
	}
	var values, sizes []*expr.Node
	for _, s := range w.subjects {
		values = append(values, s.node)
		sizes = append(sizes, system.Magnitude(s.node))
	}
	all := expr.Concat(values...)
	for _, register := range []*[]float64{&w.values, &w.sizes, &w.highestRow, &w.peak, &w.time, &w.noise} {
		*register = r.machine.Alloc(all.Size)
	}
	for i := range w.samples {
		w.samples[i] = make([]float64, all.Size)
	}
	w.glimpses = newGlimpses(all.Size)
	w.reader = r.newDenseReader(program.Output{Value: all, Into: w.values}, program.Output{Value: expr.Concat(sizes...), Into: w.sizes})
	return w
}

// begin resets the watch, and returns its schedule of rows.
func (w *peakWatch) begin() schedule {
	simd.Fill(w.highestRow, math.Inf(-1))
	simd.Fill(w.peak, math.Inf(-1))
	w.glimpses.reset()
	return schedule{w.run.plan.modelTimes, func(t float64, _ int) error {
		w.reader.read(t)
		for i, value := range w.values {
			w.highestRow[i] = max(w.highestRow[i], value)
			w.glimpses.seeRow(i, t, value, w.solverError(i))
		}
		return nil
	}}
}

// sample reads the series at a time within the last step, and keeps the values that are the highest so far.
func (w *peakWatch) sample(t float64) {
	r := w.run
	r.method.denseWeights(t, r.weights)
	w.reader.read(r.insideSegment(t))
	for i, value := range w.values {
		if value > w.solverError(i) {
			w.glimpses.firstHeld[i] = min(w.glimpses.firstHeld[i], t)
		}
		if value > w.peak[i] && expr.IsFinite(value) {
			w.peak[i] = value
			w.time[i] = t
			w.noise[i] = 100 * system.Roundoff * w.sizes[i]
		}
	}
}

// solverError bounds the error of a cell as last read.
func (w *peakWatch) solverError(cell int) float64 {
	return min(10*w.run.plan.Rtol, 1e-4) * w.sizes[cell]
}

// searchStep looks for peaks in the last step. A fixed step is short, and its ends will do. An adaptive one
// is sampled evenly, and again at the vertex of the parabola through the samples around each new highest value.
func (w *peakWatch) searchStep() {
	r := w.run
	end := min(r.stepEnd, r.plan.Time.End)
	if r.plan.IsFixedStep() {
		w.sample(r.t)
		w.sample(end)
		return
	}
	spacing := (end - r.t) / peakSamples
	for k := range w.samples {
		w.sample(min(r.t+float64(float64(k)*spacing), end))
		copy(w.samples[k], w.values)
	}
	for i, time := range w.time {
		if time < r.t || spacing == 0 {
			continue
		}
		k := min(max(int(math.Round((time-r.t)/spacing)), 1), peakSamples-1)
		left, middle, right := w.samples[k-1][i], w.samples[k][i], w.samples[k+1][i]
		curvature := (middle - left) + (middle - right)
		vertex := r.t + float64(spacing*(float64(k)+(right-left)/(2*curvature)))
		if curvature > 1e-6*math.Abs(middle) && vertex > r.t && vertex < end {
			w.sample(vertex)
		}
	}
}

// note tells what the rows have missed of each subject.
func (w *peakWatch) note() {
	offset := 0
	for _, s := range w.subjects {
		if s.isMargin {
			w.noteGlimpse(s, offset)
		} else {
			w.notePeak(s, offset)
		}
		offset += s.node.Size
	}
}

// notePeak tells if the rows miss a subject's peak by over 1%, by the cell in which they miss most. Its cells begin at offset.
func (w *peakWatch) notePeak(s subject, offset int) {
	const maxMiss = 0.01
	r := w.run
	miss := func(i int) float64 {
		return (w.peak[i] - w.highestRow[i] - w.noise[i]) / max(math.Abs(w.peak[i]), math.Abs(w.highestRow[i]))
	}
	var missed []int
	for i := offset; i < offset+s.node.Size; i++ {
		if miss(i) > maxMiss {
			missed = append(missed, i)
		}
	}
	if missed == nil {
		return
	}
	worst := slices.MaxFunc(missed, func(i, j int) int { return cmp.Compare(miss(i), miss(j)) })
	extreme := "highest"
	if s.negated {
		extreme = "lowest"
	}
	r.notes.Add(note.Infof(note.CoarseRows, "the %s row of %s is %s, but between rows it reaches %s, at %s%s",
		extreme, s.cellName(worst-offset), s.format(w.highestRow[worst]), s.format(w.peak[worst]),
		r.describe(w.roundTime(w.time[worst])), andOthers(len(missed)-1)).
		Hintf("space the rows more closely with every"))
}

// roundTime rounds to a hundredth of the rows' spacing, or to the power of ten below that.
func (w *peakWatch) roundTime(t float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(w.run.plan.Time.Every))) - 2)
	return math.Round(t/unit) * unit
}
