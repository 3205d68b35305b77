package chart

import (
	"cmp"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

// cells is one side of a heat map's grid, in increasing order.
type cells struct {
	index   []int // among the values as given
	centres []float64
	edges   []float64 // one more than the centres, unless there are none
}

// newCells puts edges halfway between the values, as an axis of this kind measures it.
func newCells(values []float64, axis scale.Scale) (c cells) {
	for i, v := range values {
		if axis.Shows(v) {
			c.index = append(c.index, i)
		}
	}
	slices.SortStableFunc(c.index, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	c.index = slices.CompactFunc(c.index, func(a, b int) bool { return values[a] == values[b] })
	for _, i := range c.index {
		c.centres = append(c.centres, values[i])
	}
	between := func(i int, share float64) float64 {
		return scale.Scale{Min: c.centres[i], Max: c.centres[i+1], Log: axis.Log}.At(share)
	}
	switch last := len(c.centres) - 1; {
	case last == 0:
		axis.Min, axis.Max = c.centres[0], c.centres[0]
		axis.Settle()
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

// holding returns the cell that a value lies in, or -1.
func (c cells) holding(v float64) int {
	if after, _ := slices.BinarySearch(c.edges, v); after < len(c.edges) {
		return after - 1
	}
	return -1
}

// field is a Heat on the axes of its panel.
type field struct {
	*Heat
	columns, rows cells
	colours       colourScale
}

func newField(h *Heat, v view, panels []Panel) *field {
	return &field{h, newCells(h.X, v.x), newCells(h.Y, v.y), newColourScale(h.Colour, panels)}
}

// value returns that of a cell, or NaN if it has none that a colour could stand for.
func (f *field) value(column, row int) float64 {
	x, y := f.columns.index[column], f.rows.index[row]
	if y >= len(f.Values) || x >= len(f.Values[y]) || !f.colours.Shows(f.Values[y][x]) {
		return math.NaN()
	}
	return f.Values[y][x]
}

// shadeAt returns the place on the colour bar of the cell under a point, if there is one.
func (f *field) shadeAt(v view, p point) (shade float64, covered bool) {
	size := v.area.Size()
	column := f.columns.holding(v.x.At((p.X - v.area.Min.X) / size.X))
	row := f.rows.holding(v.y.At((v.area.Max.Y - p.Y) / size.Y))
	if column < 0 || row < 0 {
		return 0, false
	}
	return f.colours.shade(f.value(column, row)), true
}

// draw paints the cells as one image: as shapes they would show seams, and take megabytes.
func (f *field) draw(c *canvas.Canvas, v view) {
	c.Raster(v.area, func(p point) canvas.Colour {
		switch shade, covered := f.shadeAt(v, p); {
		case !covered:
			return canvas.RGB(white)
		case math.IsNaN(shade):
			return hatch(p)
		default:
			return viridis(shade)
		}
	})
	f.drawContours(c, v)
}

// hatch is the pattern of a cell without a value: pale, and like no colour of the ramp.
func hatch(p point) canvas.Colour {
	const spacing = 4.32 // a whole number of pixels, so that it repeats and compresses
	fromLine := math.Abs(math.Remainder(p.X+p.Y, spacing))
	return mix(canvas.RGB(midGrey), canvas.RGB(paleGrey), min(fromLine/0.8, 1))
}
