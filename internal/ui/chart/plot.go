package chart

import (
	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

// plot is a Panel laid out.
type plot struct {
	Panel
	view
	heading, yLabel []string
	yTicks          []scale.Tick
	spans           []spanGroup
	lanes           float64 // the height of the spans' names; 0 if they are left to the plot above
	traces          []trace
	field           *field     // nil unless it is a heat map
	colourBar       *colourBar // nil also if it is left to the plot on the right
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

// draw paints the plot within the gutter and headroom that it shares with its neighbours.
func (p *plot) draw(c *canvas.Canvas, set seriesSet, xTicks []scale.Tick, gutter, headroom float64) {
	c.Paragraph(headingFont(), p.area.Min.Sub(pt(0, headroom)), canvas.Left, p.heading)
	drawSideLabel(c, pt(p.area.Min.X-gutter, p.area.Centre().Y), p.yLabel)
	if p.field != nil {
		p.field.draw(c, p.view)
	}
	if p.colourBar != nil {
		p.colourBar.draw(c, p.area)
	}
	p.drawYTicks(c)
	p.drawXTicks(c, xTicks)
	p.drawSpans(c)
	p.drawGuides(c)
	p.drawTraces(c, set)
	p.drawNotes(c)
}

func (p *plot) drawYTicks(c *canvas.Canvas) {
	for _, t := range p.yTicks {
		at := pt(p.area.Min.X, p.down(t.Value))
		switch {
		case p.field != nil: // rules across it would pass for contours
			c.Stroke(pen(grey, 0.7), at.Sub(pt(tickLength, 0)), at)
		case t.Value == 0 && p.y.Epoch == nil:
			c.Stroke(pen(midGrey, 0.6), at, pt(p.area.Max.X, at.Y))
		default:
			c.Stroke(pen(lightGrey, 0.6), at, pt(p.area.Max.X, at.Y))
		}
		c.Text(tickFont(), at.Sub(pt(6, 0)), canvas.Right, t.Label)
	}
}
