package chart

import (
	"iter"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// ink is a coarse map of where something has been drawn, as a set of square cells.
type ink map[point]bool

const inkCell = 2 // points

// places yields points all over the trace's lines and dots.
func (t trace) places() iter.Seq[point] {
	return func(yield func(point) bool) {
		for _, p := range t.dots {
			if !yield(p) {
				return
			}
		}
		for _, run := range t.runs {
			for p := range canvas.Walk(run, inkCell) {
				if !yield(p) {
					return
				}
			}
		}
	}
}

func (k ink) add(places iter.Seq[point]) {
	for p := range places {
		k[snap(p, inkCell)] = true
	}
}

func (k ink) addLine(line ...point) { k.add(canvas.Walk(line, inkCell)) }

// under counts the inked cells that r touches.
func (k ink) under(r rect) int {
	from, to := snap(r.Min, inkCell), snap(r.Max, inkCell)
	count := 0
	for y := from.Y; y <= to.Y; y++ {
		for x := from.X; x <= to.X; x++ {
			if k[pt(x, y)] {
				count++
			}
		}
	}
	return count
}

// hides reports whether k, drawn later, would cover nearly all of other.
func (k ink) hides(other ink) bool {
	showing := 0
	for cell := range other {
		p := cell.Mul(inkCell)
		if k.under(rect{Min: p, Max: p}.Grow(inkCell)) == 0 {
			showing++
			if showing > len(other)/10 {
				return false
			}
		}
	}
	return len(other) > 0
}
