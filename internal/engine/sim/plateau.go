package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/text/note"
)

// This file times a peak whose top is flat. The solver's error decides which row is highest there, so the first row of the flat stretch is taken.

// A top gathers the rows of a series that are level with its peak.
//
// A rounded top has such rows too, if they are close enough together. But a parabola is ten times as wide
// a hundred times further down, and a plateau is hardly wider. So the rows of that shoulder are counted as well.
type top struct {
	// The heights above which a row is tied with the peak, level with it, and near it; and how many rows are.
	tie, level, shoulder              float64
	tiedRows, levelRows, shoulderRows int
	first, last                       int // of the first stretch of level rows
}

// flatness is how far below a peak, relative to it, a row is level with it. It is the same for all tight tolerances, so that the methods agree.
func flatness(rtol float64) float64 { return min(max(10*rtol, 1e-6), 1e-4) }

func newTop(peak, rtol float64) top {
	depth := flatness(rtol) * math.Abs(peak)
	return top{tie: peak - float64(depth/100), level: peak - depth, shoulder: peak - float64(100*depth)}
}

func (t *top) add(row int, value float64) {
	if value >= t.shoulder {
		t.shoulderRows++
	}
	if value >= t.tie {
		t.tiedRows++
	}
	if !(value >= t.level) {
		return
	}
	t.levelRows++
	switch {
	case t.levelRows == 1:
		t.first, t.last = row, row
	case row == t.last+1:
		t.last = row
	}
}

// isFlat reports whether the highest row is a matter of the solver's error. Two rows on either side of a peak must be closer than level for that.
func (t *top) isFlat() bool {
	return (t.levelRows > 2 || t.tiedRows > 1) && t.shoulderRows < 5*t.levelRows
}

// isPlateau is isFlat for a stretch that is worth telling of.
func (t *top) isPlateau() bool { return t.isFlat() && t.last-t.first >= 2 }

// PeakRows returns the row at which a series peaks, as peak_time takes it for a tolerance. last is later only if that row begins a plateau.
func PeakRows(values []float64, rtol float64) (first, last int) {
	highest := floats.MaxIdx(values)
	t := newTop(values[highest], rtol)
	for row, value := range values {
		t.add(row, value)
	}
	switch {
	case t.isPlateau():
		return t.first, t.last
	case t.isFlat():
		return t.first, t.first
	}
	return highest, highest
}

// mayBeFlat reports whether a probe of peak_time has a second row that is level with its peak, where that could matter.
func (pp *probePass) mayBeFlat(p *probe) bool {
	plan := pp.run.plan
	for i, runnerUp := range p.runnerUp {
		couldMatter := p.value[i] > plan.Time.Start || pp.watch != nil
		if couldMatter && runnerUp >= newTop(p.peak[i], plan.solverRtol()).level {
			return true
		}
	}
	return false
}

// solverRtol is Rtol, if the method heeds it, and otherwise the default.
func (p *Plan) solverRtol() float64 {
	if p.IsAdaptive() {
		return p.Rtol
	}
	return DefaultRtol
}

// settlePlateaus moves each peak_time on a flat top to its first row. That takes the height
// of the peak, so the run is repeated, but only if the rows have shown that a top may be flat.
func (pp *probePass) settlePlateaus() error {
	r := pp.run
	if r.plan.IsStochastic() || !slices.ContainsFunc(pp.probes, pp.mayBeFlat) { // equal counts are exactly equal, and the first has been taken
		return nil
	}
	timed := slices.DeleteFunc(slices.Clone(pp.probes), func(p *probe) bool { return p.runnerUp == nil })
	tops, err := pp.gatherTops(timed)
	if err != nil {
		return err
	}
	for _, p := range timed {
		for i := range p.value {
			if tops[i].isFlat() {
				p.value[i] = r.plan.modelTimes[tops[i].first]
			}
		}
		if pp.watch != nil {
			r.notePlateau(p, tops[:len(p.value)])
		}
		tops = tops[len(p.value):]
	}
	return nil
}

// gatherTops repeats the run, and returns the top of each cell and lane of some probes, one probe after another.
func (pp *probePass) gatherTops(probes []*probe) (tops []top, err error) {
	r := pp.run
	var series []*expr.Node
	for _, p := range probes {
		series = append(series, p.spec.Of.Node)
		for _, peak := range p.peak {
			tops = append(tops, newTop(peak, r.plan.solverRtol()))
		}
	}
	if pp.topReader == nil {
		all := expr.Concat(series...)
		pp.topValues = r.machine.Alloc(all.Size)
		pp.topReader = r.newDenseReader(program.Output{Value: all, Into: pp.topValues})
	}
	addRow := func(t float64, remaining int) error {
		pp.topReader.read(t)
		row := len(r.plan.modelTimes) - 1 - remaining
		for i, value := range pp.topValues {
			tops[i].add(row, value)
		}
		return nil
	}
	r.observer.schedules = append(r.observer.schedules[:0], schedule{r.plan.modelTimes, addRow})
	if err := r.reset(); err != nil {
		return nil, err
	}
	return tops, r.integrate()
}

// notePlateau tells of the first cell of a probe that has a plateau, in a run of one lane.
func (r *run) notePlateau(p *probe, tops []top) {
	var cells []int
	for cell := range tops {
		if tops[cell].isPlateau() {
			cells = append(cells, cell)
		}
	}
	if cells == nil {
		return
	}
	cell, times := cells[0], r.plan.modelTimes
	s := subjectOf(p.spec)
	r.notes.Add(note.Infof(note.Plateau, "%s is on a plateau at %s from %s to %s%s, and peak_time gives its start",
		s.cellName(cell), s.format(p.peak[cell]), r.describe(times[tops[cell].first]), r.describe(times[tops[cell].last]), andOthers(len(cells)-1)))
}
