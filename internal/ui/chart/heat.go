package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

// A cellAxis is the columns or the rows of a heat map, in increasing order.
type cellAxis struct {
	index   []int // of each cell, in Heat.X or Heat.Y
	centres []float64
	edges   []float64 // one more than the centres, unless there are none
}

// newCellAxis puts edges halfway between the values, as an axis of this kind measures it.
func newCellAxis(values []float64, axis scale.Scale) (c cellAxis) {
	for i, v := range values {
		if axis.CanShow(v) {
			c.index = append(c.index, i)
		}
	}
	slices.SortStableFunc(c.index, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	c.index = slices.CompactFunc(c.index, func(a, b int) bool { return values[a] == values[b] })
	for _, i := range c.index {
		c.centres = append(c.centres, values[i])
	}
	between := func(i int, fraction float64) float64 {
		return scale.Scale{Min: c.centres[i], Max: c.centres[i+1], Log: axis.Log}.At(fraction)
	}
	switch last := len(c.centres) - 1; {
	case last == 0:
		axis.Min, axis.Max = c.centres[0], c.centres[0]
		axis.EnsureWidth()
		c.edges = []float64{axis.Min, axis.Max}
	case last > 0:
		c.edges = []float64{between(0, -0.5)}
		for i := range last {
			c.edges = append(c.edges, between(i, 0.5))
		}
		c.edges = append(c.edges, between(last-1, 1.5))
	}
	return c
}

// cellAt returns the cell that a value lies in, or -1.
func (c cellAxis) cellAt(v float64) int {
	if after, _ := slices.BinarySearch(c.edges, v); after < len(c.edges) {
		return after - 1
	}
	return -1
}

// heatMap is a Heat on the axes of its panel.
type heatMap struct {
	heat          *Heat
	columns, rows cellAxis
	colours       colourScale
}

func newHeatMap(h *Heat, v viewport, panels []Panel) *heatMap {
	return &heatMap{heat: h, columns: newCellAxis(h.X, v.x), rows: newCellAxis(h.Y, v.y), colours: newColourScale(h.Colour, panels)}
}

// value returns the value of a cell, or NaN if it has none that the colour scale can show.
func (m *heatMap) value(column, row int) float64 {
	x, y := m.columns.index[column], m.rows.index[row]
	if y >= len(m.heat.Values) || x >= len(m.heat.Values[y]) || !m.colours.CanShow(m.heat.Values[y][x]) {
		return math.NaN()
	}
	return m.heat.Values[y][x]
}

// shadeAt returns the place on the colour bar of the cell under a point, if there is one.
func (m *heatMap) shadeAt(v viewport, p point) (shade float64, covered bool) {
	size := v.area.Size()
	column := m.columns.cellAt(v.x.At((p.X - v.area.Min.X) / size.X))
	row := m.rows.cellAt(v.y.At((v.area.Max.Y - p.Y) / size.Y))
	if column < 0 || row < 0 {
		return 0, false
	}
	return m.colours.shade(m.value(column, row)), true
}

// draw paints the cells as one image: as shapes they would show seams, and take megabytes.
func (m *heatMap) draw(c *canvas.Canvas, v viewport) {
	c.Raster(v.area, func(p point) canvas.Colour {
		shade, covered := m.shadeAt(v, p)
		switch {
		case !covered:
			return canvas.RGB(white)
		case math.IsNaN(shade):
			return hatch(p)
		default:
			return viridis(shade)
		}
	})
	m.drawContours(c, v)
}

// hatch is the pattern of a cell without a value: pale, and like no colour of the ramp.
func hatch(p point) canvas.Colour {
	const spacing = 4.32 // a whole number of pixels, so that it repeats and compresses
	fromLine := math.Abs(math.Remainder(p.X+p.Y, spacing))
	return mix(canvas.RGB(midGrey), canvas.RGB(paleGrey), min(fromLine/0.8, 1))
}
