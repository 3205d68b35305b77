package chart

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// contourPen is light on the dark half of the ramp, and dark on the light.
func contourPen(shade float64) canvas.Pen {
	if shade > 0.6 {
		return canvas.Pen{Colour: canvas.Fade(canvas.RGB(black), 0.5), Width: 0.6}
	}
	return canvas.Pen{Colour: canvas.Fade(canvas.RGB(white), 0.65), Width: 0.6}
}

// drawContours draws a line for each tick of the colour bar, unless the grid is
// too coarse to say where they run, or so noisy that they would be a scribble.
func (f *field) drawContours(c *canvas.Canvas, v view) {
	const leastCells, mostPieces = 10, 8
	if f.colours.constant || min(len(f.columns.centres), len(f.rows.centres)) < leastCells {
		return
	}
	contours := make([][][]point, len(f.colours.ticks))
	for i, t := range f.colours.ticks {
		if shade := f.colours.shade(t.Value); shade > 0 && shade < 1 {
			// Crumbs, left where a line skirts cells without values, would look like dirt.
			contours[i] = slices.DeleteFunc(f.contour(v, shade), func(line []point) bool { return len(line) < 4 })
		}
		if len(contours[i]) > mostPieces {
			return
		}
	}
	for i, t := range f.colours.ticks {
		for _, line := range contours[i] {
			c.Stroke(contourPen(f.colours.shade(t.Value)), simplify(line)...)
		}
	}
}

// A node is the centre of a cell.
type node struct{ column, row int }

// A crossing is where a contour passes between two neighbouring nodes.
type crossing struct{ below, above node }

func (f *field) shade(n node) float64 { return f.colours.shade(f.value(n.column, n.row)) }

// contour returns the lines along which the field has one shade.
func (f *field) contour(v view, level float64) (lines [][]point) {
	place := func(x crossing) point {
		at := func(n node) point { return v.at(f.columns.centres[n.column], f.rows.centres[n.row]) }
		return at(x.below).Towards(at(x.above), (level-f.shade(x.below))/(f.shade(x.above)-f.shade(x.below)))
	}
	starts, next := f.march(level)
	follows := map[crossing]bool{}
	for _, x := range next {
		follows[x] = true
	}
	// Open lines go first, from their heads. What is then left is loops.
	heads := slices.DeleteFunc(slices.Clone(starts), func(x crossing) bool { return follows[x] })
	for _, x := range slices.Concat(heads, starts) {
		line := []point{place(x)}
		for to, more := next[x]; more; to, more = next[x] {
			delete(next, x)
			line, x = append(line, place(to)), to
		}
		if len(line) > 1 {
			lines = append(lines, line)
		}
	}
	return lines
}

// march is marching squares: going round four nodes, it joins each rise through the level to the next fall.
func (f *field) march(level float64) (starts []crossing, next map[crossing]crossing) {
	next = map[crossing]crossing{}
	for y := range len(f.rows.centres) - 1 {
		for x := range len(f.columns.centres) - 1 {
			square := []node{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}
			if slices.ContainsFunc(square, func(n node) bool { return math.IsNaN(f.shade(n)) }) {
				continue
			}
			above := func(i int) bool { return f.shade(square[i%4]) > level }
			for i := range 4 {
				if above(i) || !above(i+1) {
					continue
				}
				last := i + 1
				for above(last + 1) {
					last++
				}
				rise := crossing{square[i], square[(i+1)%4]}
				starts, next[rise] = append(starts, rise), crossing{square[(last+1)%4], square[last%4]}
			}
		}
	}
	return starts, next
}
