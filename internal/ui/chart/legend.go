package chart

import (
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

const (
	maxLegendEntries = 42
	swatchWidth      = 22
	swatchGap        = 5
	entryGap         = 14
	legendRowHeight  = 14
	maxEntryWidth    = 230
)

// needsLegend is false if the lines of each panel have one label, which is empty or is already its title or y label.
func needsLegend(panels []Panel) bool {
	return slices.ContainsFunc(panels, func(p Panel) bool {
		return slices.ContainsFunc(p.Lines, func(l Line) bool {
			saysMore := l.Label != "" && l.Label != p.Title && l.Label != p.Y.Label
			return saysMore || l.Label != p.Lines[0].Label
		})
	})
}

// legend is a table of entries, filled row by row.
type legend struct {
	entries []*series
	columns []float64 // widths
}

// newLegend arranges the entries in the fewest rows that fit the width.
func newLegend(entries []*series, width float64) legend {
	if extra := len(entries) - maxLegendEntries; extra > 0 {
		entries = append(entries[:maxLegendEntries-1:maxLegendEntries-1], &series{label: fmt.Sprintf("and %d more", extra+1)})
	}
	l := legend{entries: entries}
	for rows := 1; rows <= len(entries); rows++ {
		l.columns = make([]float64, ceilDiv(len(entries), rows))
		for i, s := range entries {
			column := &l.columns[i%len(l.columns)]
			*column = max(*column, swatchWidth+swatchGap+min(labelFont().Width(s.label), maxEntryWidth)+entryGap)
		}
		if sum(l.columns) <= width+entryGap {
			break
		}
	}
	return l
}

func (l legend) height() float64 {
	if len(l.entries) == 0 {
		return 0
	}
	return legendRowHeight*float64(ceilDiv(len(l.entries), len(l.columns))) + 8
}

func (l legend) draw(c *canvas.Canvas, corner point) {
	for i, s := range l.entries {
		row, column := i/len(l.columns), i%len(l.columns)
		at := corner.Add(pt(sum(l.columns[:column]), legendRowHeight*(float64(row)+0.5)))
		s.drawSwatch(c, at, at.Add(pt(swatchWidth, 0)))
		c.Text(labelFont(), at.Add(pt(swatchWidth+swatchGap, 0)), canvas.Left, labelFont().Truncate(s.label, maxEntryWidth))
	}
}

func (s *series) drawSwatch(c *canvas.Canvas, left, right point) {
	middle := left.Lerp(right, 0.5)
	if s.isBar {
		c.Fill(s.colour, canvas.Around(middle, pt(swatchWidth, 9)).Corners()...)
		return
	}
	if s.banded {
		c.Fill(canvas.WithOpacity(s.colour, 1.4*bandOpacity), canvas.Around(middle, pt(swatchWidth, 9)).Corners()...)
	}
	if s.styles[Solid] || s.styles[Marked] || s.styles[Path] || s.styles[Graded] {
		c.Stroke(s.pen(s.colour), left, right)
	} else if s.styles[Faint] {
		c.Stroke(canvas.Pen{Colour: canvas.WithOpacity(s.colour, 0.6), Width: 0.9}, left, right)
	}
	if s.styles[Points] || s.styles[Marked] {
		c.Dots(s.colour, dotRadius, middle)
	}
	if s.styles[Observed] {
		c.Dots(canvas.RGB(black), 1.8, left.Lerp(middle, 0.3), middle, right.Lerp(middle, 0.3))
	}
}

// endLabels returns the height at which each trace leaves the right of the plot,
// if their labels can stand there in place of a legend: short, distinct and apart.
func (p *plot) endLabels() (heights []float64, width float64) {
	const maxWidth = 120
	seen := map[string]bool{}
	for _, t := range p.traces {
		isPlainLine := t.Style == Solid || t.Style == Graded
		if !isPlainLine || len(t.polylines) == 0 || t.Label == "" || !addIfNew(seen, t.Label) {
			return nil, 0
		}
		polyline := t.polylines[len(t.polylines)-1]
		end := polyline[len(polyline)-1]
		tooClose := func(y float64) bool { return max(y-end.Y, end.Y-y) < labelFont().Size+1 }
		width = max(width, labelFont().Width(t.Label))
		if end.X < p.view.area.Max.X-1 || width > maxWidth || slices.ContainsFunc(heights, tooClose) {
			return nil, 0
		}
		heights = append(heights, end.Y)
	}
	return heights, width
}

func (p *plot) drawEndLabels(c *canvas.Canvas, set seriesSet) {
	heights, _ := p.endLabels()
	for i, y := range heights {
		font := labelFont()
		line := p.traces[i].Line
		font.Colour = darken(set.colour(line), 0.15) // strong enough to read as text
		c.Text(font, pt(p.view.area.Max.X+swatchGap, y), canvas.Left, line.Label)
	}
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
