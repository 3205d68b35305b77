package chart

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

const (
	lineWidth   = 1.6
	dotRadius   = 2.4
	bandOpacity = 0.18
)

func (s *series) pen(colour canvas.Colour) canvas.Pen {
	if s.broad {
		return canvas.Pen{Colour: canvas.Fade(colour, 0.72), Width: 1.9 * lineWidth}
	}
	return canvas.Pen{Colour: colour, Width: lineWidth, Dash: dashes()[s.dash]}
}

// layered returns the traces in the order of drawing, so that the least is hidden:
// faint runs, scatters, solid lines, dashed lines, data.
func (set seriesSet) layered(traces []trace) []trace {
	layer := func(t trace) int {
		switch t.Style {
		case Faint:
			return -2
		case Points:
			return -1
		case Observed:
			return len(dashes())
		}
		return set.byLabel[t.Label].dash
	}
	return slices.SortedStableFunc(slices.Values(traces), func(a, b trace) int { return layer(a) - layer(b) })
}

// drawTraces paints all the bands, and then the lines over them.
func (p *plot) drawTraces(c *canvas.Canvas, set seriesSet) {
	crowd := map[Style]float64{}
	for _, t := range p.traces {
		crowd[t.Style]++
		for _, polygon := range t.bands {
			c.Fill(canvas.Fade(set.colour(t.Line), bandOpacity), polygon...)
		}
	}
	for _, t := range set.layered(p.traces) {
		t.draw(c, set.byLabel[t.Label].pen(set.colour(t.Line)), crowd[t.Style])
	}
}

// draw paints a trace, more lightly the more there are of its style in the panel.
func (t trace) draw(c *canvas.Canvas, pen canvas.Pen, crowd float64) {
	switch t.Style {
	case Faint:
		pen = canvas.Pen{Colour: canvas.Fade(pen.Colour, clamp(1.6/math.Sqrt(crowd), 0.04, 0.45)), Width: 0.6}
	case Graded:
		pen.Width = clamp(6/math.Sqrt(crowd), 0.7, lineWidth)
	}
	for _, run := range t.runs {
		c.Stroke(pen, run...)
	}
	many := math.Sqrt(float64(len(t.dots)))
	radius := clamp(10/math.Sqrt(many), 0.9, dotRadius)
	switch t.Style {
	case Points:
		pen.Colour = canvas.Fade(pen.Colour, clamp(18/many, 0.25, 0.85))
	case Observed: // small enough to leave a fitted line in sight
		radius = clamp(18/many, 0.9, dotRadius)
	case Faint:
		radius = pen.Width
	case Path:
		t.drawDirection(c, pen.Colour)
	}
	c.Dots(pen.Colour, radius, t.dots...)
}

// drawDirection marks the start of a path and puts a few arrowheads along it.
func (t trace) drawDirection(c *canvas.Canvas, colour canvas.Colour) {
	if len(t.runs) == 0 {
		return
	}
	c.Dots(colour, 3.2, t.runs[0][0])
	const arrows, reach = 3, 4 // an arrowhead spans twice reach, in points
	for _, run := range t.runs {
		steps := slices.Collect(canvas.Walk(run, reach))
		n := min(arrows, len(steps)/12)
		for k := range n {
			i := len(steps) * (2*k + 1) / (2 * n)
			c.Arrowhead(colour, 2*reach+1, steps[i-1], steps[i+1])
		}
	}
}

func clamp(v, low, high float64) float64 { return max(low, min(v, high)) }
