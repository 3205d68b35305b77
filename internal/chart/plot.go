package chart

import (
	"slices"

	"github.com/kermack/kermack/internal/chart/canvas"
	"github.com/kermack/kermack/internal/chart/scale"
)

const tickLength = 3

// plot is a Panel laid out.
type plot struct {
	Panel
	view
	heading, yLabel []string
	yTicks          []scale.Tick
	spans           []spanGroup
	lanes           float64 // the height of the spans' names; 0 if they are left to the plot above
	traces          []trace
}

// newPlot settles all that depends on a panel's size but not on its place.
func newPlot(panel Panel, x scale.Scale, size point) *plot {
	p := &plot{Panel: panel, view: view{x: x, y: panel.yScale(), area: rect{Max: size}}}
	p.heading = headingFont().Wrap(panel.Title, size.X, 2)
	p.yLabel = labelFont().Wrap(panel.Y.Label, size.Y, 2)
	most := int(clamp(size.Y/22, 6, 8))
	if p.y.Log {
		most = int(size.Y / 19)
	}
	p.yTicks = p.y.Ticks(most)
	for i := range p.yTicks {
		p.yTicks[i].Label = oneLine(p.yTicks[i])
	}
	p.spans = groupSpans(panel.Spans, x, size.X)
	p.lanes = assignLanes(p.spans, size.X)
	return p
}

func oneLine(t scale.Tick) string { return canvas.Clean(t.Label + " " + t.Year) }

// moveTo puts the top left of the plot area at a corner, and projects the lines onto it.
func (p *plot) moveTo(corner point) {
	p.area = rect{Min: corner, Max: corner.Add(p.area.Size())}
	p.traces = p.project(p.Lines)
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

// headroom returns the room needed above the plot area.
func (p *plot) headroom() float64 { return headingFont().Height(p.heading) + p.lanes + 4 }

// footroom returns the room that ticks need under a plot area.
func footroom(xTicks []scale.Tick) float64 {
	if slices.ContainsFunc(xTicks, func(t scale.Tick) bool { return t.Year != "" }) {
		return 16 + tickFont().Size + 1
	}
	return 16
}

// draw paints the plot within the gutter and headroom that it shares with its neighbours.
func (p *plot) draw(c *canvas.Canvas, set seriesSet, xTicks []scale.Tick, gutter, headroom float64) {
	c.Paragraph(headingFont(), p.area.Min.Sub(pt(0, headroom)), canvas.Left, p.heading)
	for i, line := range p.yLabel {
		at := pt(p.area.Min.X-gutter+labelFont().Leading()*(float64(i)+0.4), p.area.Centre().Y)
		if labelFont().Width(p.yLabel...) < labelFont().Leading() { // a lone letter is unreadable on its side
			c.Text(labelFont(), at, canvas.Centre, line)
		} else {
			c.UprightText(labelFont(), at, line)
		}
	}
	p.drawAxes(c, xTicks)
	p.drawSpans(c)
	p.drawGuides(c)
	p.drawTraces(c, set)
	p.drawNotes(c)
}

func (p *plot) drawAxes(c *canvas.Canvas, xTicks []scale.Tick) {
	left, right, bottom := p.area.Min.X, p.area.Max.X, p.area.Max.Y
	for _, t := range p.yTicks {
		y, rule := p.down(t.Value), pen(lightGrey, 0.6)
		if t.Value == 0 && p.y.Epoch == nil {
			rule = pen(midGrey, 0.6)
		}
		c.Stroke(rule, pt(left, y), pt(right, y))
		c.Text(tickFont(), pt(left-6, y), canvas.Right, t.Label)
	}
	axis := pen(grey, 0.7)
	c.Stroke(axis, pt(left, bottom), pt(right, bottom))
	for _, t := range xTicks {
		x := p.across(t.Value)
		c.Stroke(axis, pt(x, bottom), pt(x, bottom+tickLength))
		c.Text(tickFont(), pt(x, bottom+10.5), canvas.Centre, t.Label)
		c.Text(regular(tickFont().Size, grey), pt(x, bottom+21), canvas.Centre, t.Year)
	}
}
