package chart

import (
	"io"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/chart/canvas"
	"github.com/kermack/kermack/internal/chart/scale"
)

// The space between neighbouring panels.
const columnGap, rowGap = 20, 12

// Write draws the figure. Its size grows with the number of panels.
func (f *Figure) Write(w io.Writer, format Format) error {
	return f.draw().Write(w, string(format))
}

// gridShape returns how many columns suit a number of panels, and the size of each plot area.
func gridShape(panels int) (columns int, size point) {
	switch {
	case panels <= 1:
		return 1, pt(440, 250)
	case panels <= 3: // stacked, so that the eye can follow a day from one to the next
		return 1, pt(440, 180-20*float64(panels))
	case panels == 4:
		return 2, pt(240, 150)
	case panels <= 9:
		return 3, pt(195, 140)
	}
	return max(4, int(math.Sqrt(float64(panels)))), pt(165, 110)
}

// grid is a figure's plots, row by row.
type grid struct {
	plots   []*plot
	columns int
	size    point     // of each plot area
	xAxes   []xAxis   // of each plot
	gutters []float64 // left of each column
}

// An xAxis is laid out once for all the panels that share it.
type xAxis struct {
	scale scale.Scale
	ticks []scale.Tick
	label []string
}

func newXAxis(axis Axis, panels []Panel, width float64) xAxis {
	x := xScale(axis, panels)
	ticks := x.FittedTicks(int(clamp(width/30, 6, 10)), width, func(t scale.Tick) float64 {
		return tickFont().Width(t.Label, t.Year) + 10
	})
	return xAxis{x, ticks, labelFont().Wrap(axis.Label, width, 2)}
}

func newGrid(f *Figure, panels []Panel) *grid {
	g := &grid{}
	if g.columns, g.size = gridShape(len(panels)); f.Columns > 1 {
		g.columns = min(f.Columns, len(panels))
		_, g.size = gridShape(g.columns * g.columns)
	}
	shared := newXAxis(f.X, panels, g.size.X)
	g.gutters = make([]float64, g.columns)
	for i, panel := range panels {
		x := shared
		if panel.X != nil {
			x = newXAxis(*panel.X, panels[i:i+1], g.size.X)
		}
		g.xAxes = append(g.xAxes, x)
		p, column := newPlot(panel, x.scale, g.size), i%g.columns
		// Say nothing twice: the plot to the left or above may have said it.
		if column > 0 && panel.Y.Label == panels[i-1].Y.Label {
			p.yLabel = nil
		}
		if i >= g.columns && slices.Equal(panel.Spans, panels[i-g.columns].Spans) {
			p.lanes = 0
		}
		g.plots, g.gutters[column] = append(g.plots, p), max(g.gutters[column], p.gutter())
	}
	return g
}

// left returns where a column's plot areas begin.
func (g *grid) left(column int) float64 {
	return sum(g.gutters[:column+1]) + float64(column)*(g.size.X+columnGap)
}

// overhang returns how far the last tick label may reach past the plot area.
func (g *grid) overhang() float64 {
	x := g.xAxes[g.columns-1]
	if len(x.ticks) == 0 {
		return 0
	}
	last := x.ticks[len(x.ticks)-1]
	return max(0, tickFont().Width(last.Label, last.Year)/2-g.size.X*(1-x.scale.Position(last.Value)))
}

// draw places and paints the rows downwards from y = 0, and returns the y under them.
func (g *grid) draw(c *canvas.Canvas, set seriesSet) (bottom float64) {
	var headrooms []float64
	top := 0.0
	for row := range slices.Chunk(g.plots, g.columns) {
		headroom := 0.0
		for _, p := range row {
			headroom = max(headroom, p.headroom())
		}
		for column, p := range row {
			p.moveTo(pt(g.left(column), top+headroom))
		}
		headrooms = append(headrooms, headroom)
		top += headroom + g.size.Y + footroom(g.xAxes[0].ticks) + rowGap
	}
	set.separate(g.plots)
	for i, p := range g.plots {
		x := g.xAxes[i]
		p.draw(c, set, x.ticks, g.gutters[i%g.columns], headrooms[i/g.columns])
		if lowest := i+g.columns >= len(g.plots); lowest {
			under := pt(p.area.Centre().X, p.area.Max.Y+footroom(x.ticks)+2)
			bottom = max(bottom, c.Paragraph(labelFont(), under, canvas.Centre, x.label))
		}
	}
	return bottom
}

func (f *Figure) draw() *canvas.Canvas {
	panels := f.Panels
	if len(panels) == 0 {
		panels = []Panel{{}}
	}
	c := &canvas.Canvas{Title: f.Title}
	g, set := newGrid(f, panels), gatherSeries(panels, f.Order...)
	bottom := g.draw(c, set)
	right := g.left(g.columns-1) + g.size.X
	body := canvas.Box(0, 0, right+g.overhang(), bottom)

	if needsLegend(panels) {
		if heights, width := g.plots[0].endLabels(); len(panels) == 1 && heights != nil {
			g.plots[0].drawEndLabels(c, set)
			body.Max.X = max(body.Max.X, right+swatchGap+width)
		} else {
			key := newLegend(set.listed(), right)
			body.Min.Y -= key.height()
			key.draw(c, body.Min)
		}
	}
	frame(c, body, f.Title, f.Subtitle)
	return c
}

// titleShare is how much of the width a title may fill: an SVG viewer may use a wider font.
const titleShare = 0.92

// frame writes the titles above what has been drawn, and crops the canvas to the whole.
func frame(c *canvas.Canvas, body rect, title, subtitle string) {
	above := func(font canvas.Font, text string, gap float64) {
		if lines := font.Wrap(text, titleShare*body.Size().X, 6); len(lines) > 0 {
			body.Min.Y -= font.Height(lines) + gap
			c.Paragraph(font, body.Min, canvas.Left, lines)
		}
	}
	if title+subtitle != "" {
		body.Min.Y -= 7
	}
	above(subtitleFont(), subtitle, 1)
	above(titleFont(), title, 2)
	c.Frame = body.Grow(margin)
}
