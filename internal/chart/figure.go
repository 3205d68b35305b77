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
	size    point // of each plot area
	xTicks  []scale.Tick
	xLabel  []string
	gutters []float64 // left of each column
}

func newGrid(axis Axis, panels []Panel) *grid {
	g := &grid{}
	g.columns, g.size = gridShape(len(panels))
	x := xScale(axis, panels)
	g.xTicks = x.FittedTicks(int(clamp(g.size.X/30, 6, 10)), g.size.X, func(t scale.Tick) float64 {
		return tickFont().Width(t.Label, t.Year) + 10
	})
	g.xLabel = labelFont().Wrap(axis.Label, g.size.X, 2)
	g.gutters = make([]float64, g.columns)
	for i, panel := range panels {
		p, column := newPlot(panel, x, g.size), i%g.columns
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
	if len(g.xTicks) == 0 {
		return 0
	}
	last := g.xTicks[len(g.xTicks)-1]
	return max(0, tickFont().Width(last.Label, last.Year)/2-g.size.X*(1-g.plots[0].x.Position(last.Value)))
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
		top += headroom + g.size.Y + footroom(g.xTicks) + rowGap
	}
	set.separate(g.plots)
	for i, p := range g.plots {
		p.draw(c, set, g.xTicks, g.gutters[i%g.columns], headrooms[i/g.columns])
		if lowest := i+g.columns >= len(g.plots); lowest {
			under := pt(p.area.Centre().X, p.area.Max.Y+footroom(g.xTicks)+2)
			bottom = max(bottom, c.Paragraph(labelFont(), under, canvas.Centre, g.xLabel))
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
	g, set := newGrid(f.X, panels), gatherSeries(panels)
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
