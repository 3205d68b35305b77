package chart

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// contourPen is light on the dark half of the ramp, and dark on the light.
func contourPen(shade float64) canvas.Pen {
	if shade > 0.6 {
		return canvas.Pen{Colour: canvas.WithOpacity(canvas.RGB(black), 0.5), Width: 0.6}
	}
	return canvas.Pen{Colour: canvas.WithOpacity(canvas.RGB(white), 0.65), Width: 0.6}
}

// drawContours draws a line for each tick of the colour bar, unless the grid is
// too coarse to say where they run, or so noisy that they would be unreadable.
func (m *heatMap) drawContours(c *canvas.Canvas, v viewport) {
	const minCells, maxPieces = 10, 8
	if m.colours.constant || min(len(m.columns.centres), len(m.rows.centres)) < minCells {
		return
	}
	contours := make([][][]point, len(m.colours.ticks))
	for i, t := range m.colours.ticks {
		if shade := m.colours.shade(t.Value); shade > 0 && shade < 1 {
			// Drop the short fragments that are left where a contour passes cells without values.
			contours[i] = slices.DeleteFunc(m.contour(v, shade), func(line []point) bool { return len(line) < 4 })
		}
		if len(contours[i]) > maxPieces {
			return
		}
	}
	for i, t := range m.colours.ticks {
		for _, line := range contours[i] {
			c.Stroke(contourPen(m.colours.shade(t.Value)), simplify(line)...)
		}
	}
}

// A node is the centre of a cell.
type node struct{ column, row int }

// A crossing is where a contour passes between two neighbouring nodes.
type crossing struct{ below, above node }

func (m *heatMap) shade(n node) float64 { return m.colours.shade(m.value(n.column, n.row)) }

// contour returns the lines along which the heat map has one shade.
func (m *heatMap) contour(v viewport, level float64) (lines [][]point) {
	place := func(x crossing) point {
		at := func(n node) point { return v.project(m.columns.centres[n.column], m.rows.centres[n.row]) }
		return at(x.below).Lerp(at(x.above), (level-m.shade(x.below))/(m.shade(x.above)-m.shade(x.below)))
	}
	starts, next := m.marchingSquares(level)
	follows := map[crossing]bool{}
	for _, x := range next {
		follows[x] = true
	}
	// Open lines go first, from their heads. What is then left is loops.
	heads := slices.DeleteFunc(slices.Clone(starts), func(x crossing) bool { return follows[x] })
	for _, x := range slices.Concat(heads, starts) {
		line := []point{place(x)}
		for {
			to, more := next[x]
			if !more {
				break
			}
			delete(next, x)
			line = append(line, place(to))
			x = to
		}
		if len(line) > 1 {
			lines = append(lines, line)
		}
	}
	return lines
}

// marchingSquares finds the segments of a contour, each from a start to its next. Going round each
// square of four nodes, it joins each rise through the level to the next fall.
func (m *heatMap) marchingSquares(level float64) (starts []crossing, next map[crossing]crossing) {
	next = map[crossing]crossing{}
	for y := range len(m.rows.centres) - 1 {
		for x := range len(m.columns.centres) - 1 {
			square := []node{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}
			if slices.ContainsFunc(square, func(n node) bool { return math.IsNaN(m.shade(n)) }) {
				continue
			}
			above := func(i int) bool { return m.shade(square[i%4]) > level }
			for i := range 4 {
				if above(i) || !above(i+1) {
					continue
				}
				last := i + 1
				for above(last + 1) {
					last++
				}
				rise := crossing{square[i], square[(i+1)%4]}
				starts = append(starts, rise)
				next[rise] = crossing{square[(last+1)%4], square[last%4]}
			}
		}
	}
	return starts, next
}
