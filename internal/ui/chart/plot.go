package chart

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

// plot is a Panel laid out.
type plot struct {
	panel           Panel
	view            viewport
	heading, yLabel []string // wrapped
	yTicks          []scale.Tick
	spans           []spanGroup
	lanesHeight     float64 // 0 if the plot above labels the spans
	traces          []trace
	heatMap         *heatMap   // nil unless it is a heat map
	colourBar       *colourBar // nil also if the plot on the right has it
}

// newPlot computes all that depends on a panel's size but not on its place.
func newPlot(panel Panel, x scale.Scale, size point) *plot {
	p := &plot{panel: panel, view: viewport{x: x, y: panel.yScale(), area: rect{Max: size}}}
	p.heading = headingFont().Wrap(panel.Title, size.X, 2)
	p.yLabel = labelFont().Wrap(panel.Y.Label, size.Y, 2)
	maxTicks := int(clamp(size.Y/22, 6, 8))
	if p.view.y.Log {
		maxTicks = int(size.Y / 19)
	}
	p.yTicks = p.view.y.Ticks(maxTicks)
	for i := range p.yTicks {
		p.yTicks[i].Label = tickText(p.yTicks[i])
	}
	p.spans = groupSpans(panel.Spans, x, size.X)
	p.lanesHeight = assignLanes(p.spans, size.X)
	return p
}

// tickText returns a tick's label and year on one line.
func tickText(t scale.Tick) string { return canvas.Clean(t.Label + " " + t.Year) }

// moveTo puts the top left of the plot area at a corner, and projects the lines onto it.
func (p *plot) moveTo(corner point) {
	p.view.area = rect{Min: corner, Max: corner.Add(p.view.area.Size())}
	p.traces = p.view.traces(p.panel.Lines)
}

// gutter returns the room needed left of the plot area.
func (p *plot) gutter() float64 {
	width := 0.0
	for _, t := range p.yTicks {
		width = max(width, tickFont().Width(t.Label))
	}
	if len(p.yLabel) > 0 {
		width += labelFont().Height(p.yLabel) + 5
	}
	return width + 6
}

// topMargin returns the room needed above the plot area.
func (p *plot) topMargin() float64 { return headingFont().Height(p.heading) + p.lanesHeight + 4 }

// draw paints the plot within the gutter and top margin that it shares with its neighbours.
func (p *plot) draw(c *canvas.Canvas, set seriesSet, xTicks []scale.Tick, gutter, topMargin float64) {
	c.Paragraph(headingFont(), p.view.area.Min.Sub(pt(0, topMargin)), canvas.Left, p.heading)
	drawSideLabel(c, pt(p.view.area.Min.X-gutter, p.view.area.Centre().Y), p.yLabel)
	if p.heatMap != nil {
		p.heatMap.draw(c, p.view)
	}
	if p.colourBar != nil {
		p.colourBar.draw(c, p.view.area)
	}
	p.drawYTicks(c)
	p.view.drawXTicks(c, xTicks)
	p.drawSpans(c)
	p.drawGuides(c)
	p.drawTraces(c, set)
	p.drawAnnotations(c)
}

func (p *plot) drawYTicks(c *canvas.Canvas) {
	for _, t := range p.yTicks {
		at := pt(p.view.area.Min.X, p.view.pageY(t.Value))
		switch {
		case p.heatMap != nil: // grid lines would look like contours
			c.Stroke(pen(grey, 0.7), at.Sub(pt(tickLength, 0)), at)
		case t.Value == 0 && p.view.y.Epoch == nil:
			c.Stroke(pen(midGrey, 0.6), at, pt(p.view.area.Max.X, at.Y))
		default:
			c.Stroke(pen(lightGrey, 0.6), at, pt(p.view.area.Max.X, at.Y))
		}
		c.Text(tickFont(), at.Sub(pt(6, 0)), canvas.Right, t.Label)
	}
}

const (
	lineWidth   = 1.6
	dotRadius   = 2.4
	bandOpacity = 0.18
)

func (s *series) pen(colour canvas.Colour) canvas.Pen {
	if s.wide {
		return canvas.Pen{Colour: canvas.WithOpacity(colour, 0.72), Width: 1.9 * lineWidth}
	}
	return canvas.Pen{Colour: colour, Width: lineWidth, Dash: dashes()[s.dash]}
}

// inDrawOrder returns the traces in the order of drawing, so that the least is hidden:
// faint runs, scatters, solid lines, dashed lines, data.
func (set seriesSet) inDrawOrder(traces []trace) []trace {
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
	styleCount := map[Style]float64{}
	for _, t := range p.traces {
		styleCount[t.Style]++
		for _, polygon := range t.bands {
			c.Fill(canvas.WithOpacity(set.colour(t.Line), bandOpacity), polygon...)
		}
	}
	for _, t := range set.inDrawOrder(p.traces) {
		t.draw(c, set.byLabel[t.Label].pen(set.colour(t.Line)), styleCount[t.Style])
	}
}

// draw paints a trace. styleCount is how many in the panel have its style: the more, the lighter it is.
func (t trace) draw(c *canvas.Canvas, pen canvas.Pen, styleCount float64) {
	switch t.Style {
	case Faint:
		pen = canvas.Pen{Colour: canvas.WithOpacity(pen.Colour, clamp(1.6/math.Sqrt(styleCount), 0.04, 0.45)), Width: 0.6}
	case Graded:
		pen.Width = clamp(6/math.Sqrt(styleCount), 0.7, lineWidth)
	}
	for _, polyline := range t.polylines {
		c.Stroke(pen, polyline...)
	}
	sqrtCount := math.Sqrt(float64(len(t.dots)))
	radius := clamp(10/math.Sqrt(sqrtCount), 0.9, dotRadius)
	switch t.Style {
	case Points:
		pen.Colour = canvas.WithOpacity(pen.Colour, clamp(18/sqrtCount, 0.25, 0.85))
	case Observed: // small enough not to hide a fitted line
		radius = clamp(18/sqrtCount, 0.9, dotRadius)
	case Faint:
		radius = pen.Width
	case Path:
		t.drawDirection(c, pen.Colour)
	}
	c.Dots(pen.Colour, radius, t.dots...)
}

// drawDirection marks the start of a path and puts a few arrowheads along it.
func (t trace) drawDirection(c *canvas.Canvas, colour canvas.Colour) {
	if len(t.polylines) == 0 {
		return
	}
	c.Dots(colour, 3.2, t.polylines[0][0])
	const maxArrows = 3
	const halfLength = 4 // of an arrowhead, in points
	for _, polyline := range t.polylines {
		steps := slices.Collect(canvas.Resample(polyline, halfLength))
		n := min(maxArrows, len(steps)/12)
		for k := range n {
			i := len(steps) * (2*k + 1) / (2 * n)
			c.Arrowhead(colour, 2*halfLength+1, steps[i-1], steps[i+1])
		}
	}
}

func clamp(v, low, high float64) float64 { return max(low, min(v, high)) }
