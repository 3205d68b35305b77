package chart

import (
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

const tickLength = 3

// An xAxis is laid out once for all the panels that share it.
type xAxis struct {
	scale scale.Scale
	ticks []scale.Tick
	label []string
}

func newXAxis(x scale.Scale, label string, width float64) xAxis {
	ticks := x.FittedTicks(int(clamp(width/30, 6, 10)), width, func(t scale.Tick) float64 {
		return tickFont().Width(t.Label, t.Year) + 10
	})
	return xAxis{x, ticks, labelFont().Wrap(label, width, 2)}
}

// overhang returns how far the last tick label may reach past a plot area of some width.
func (x xAxis) overhang(width float64) float64 {
	if len(x.ticks) == 0 {
		return 0
	}
	last := x.ticks[len(x.ticks)-1]
	return max(0, tickFont().Width(last.Label, last.Year)/2-width*(1-x.scale.Position(last.Value)))
}

// footroom returns the room that the ticks need under a plot area.
func (x xAxis) footroom() float64 {
	if slices.ContainsFunc(x.ticks, func(t scale.Tick) bool { return t.Year != "" }) {
		return 16 + tickFont().Size + 1
	}
	return 16
}

// drawLabel writes the label under a plot area, and returns the y under that.
func (x xAxis) drawLabel(c *canvas.Canvas, area rect) float64 {
	return c.Paragraph(labelFont(), pt(area.Centre().X, area.Max.Y+x.footroom()+2), canvas.Centre, x.label)
}

func (v view) drawXTicks(c *canvas.Canvas, ticks []scale.Tick) {
	axis, bottom := pen(grey, 0.7), v.area.Max.Y
	c.Stroke(axis, pt(v.area.Min.X, bottom), v.area.Max)
	for _, t := range ticks {
		x := v.across(t.Value)
		c.Stroke(axis, pt(x, bottom), pt(x, bottom+tickLength))
		c.Text(tickFont(), pt(x, bottom+10.5), canvas.Centre, t.Label)
		c.Text(regular(tickFont().Size, grey), pt(x, bottom+21), canvas.Centre, t.Year)
	}
}

// drawSideLabel writes the label of an upright axis, rightwards from the middle of its left side.
func drawSideLabel(c *canvas.Canvas, left point, lines []string) {
	for i, line := range lines {
		at := left.Add(pt(labelFont().Leading()*(float64(i)+0.4), 0))
		if labelFont().Width(lines...) < labelFont().Leading() { // a lone letter is unreadable on its side
			c.Text(labelFont(), at, canvas.Centre, line)
		} else {
			c.UprightText(labelFont(), at, line)
		}
	}
}
