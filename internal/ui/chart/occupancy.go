package chart

import (
	"iter"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// An occupancy is a coarse map of where something has been drawn, as a set of square cells.
type occupancy map[point]bool

const occupancyCell = 2 // the side of a cell, in points

// samplePoints yields points all over the trace's lines and dots.
func (t trace) samplePoints() iter.Seq[point] {
	return func(yield func(point) bool) {
		for _, p := range t.dots {
			if !yield(p) {
				return
			}
		}
		for _, polyline := range t.polylines {
			for p := range canvas.Resample(polyline, occupancyCell) {
				if !yield(p) {
					return
				}
			}
		}
	}
}

func (o occupancy) add(places iter.Seq[point]) {
	for p := range places {
		o[snap(p, occupancyCell)] = true
	}
}

func (o occupancy) addLine(line ...point) { o.add(canvas.Resample(line, occupancyCell)) }

// countIn counts the occupied cells that r touches.
func (o occupancy) countIn(r rect) int {
	from, to := snap(r.Min, occupancyCell), snap(r.Max, occupancyCell)
	count := 0
	for y := from.Y; y <= to.Y; y++ {
		for x := from.X; x <= to.X; x++ {
			if o[pt(x, y)] {
				count++
			}
		}
	}
	return count
}

// hides reports whether o, drawn later, would cover at least nine tenths of other.
func (o occupancy) hides(other occupancy) bool {
	visible := 0
	for cell := range other {
		p := cell.Mul(occupancyCell)
		if o.countIn(rect{Min: p, Max: p}.Grow(occupancyCell)) == 0 {
			visible++
			if visible > len(other)/10 {
				return false
			}
		}
	}
	return len(other) > 0
}
