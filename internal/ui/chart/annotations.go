package chart

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// labelPlacer places the labels of marks and guides where they cover least.
type labelPlacer struct {
	area      rect
	data      occupancy
	taken     []rect // by marks and labels
	onHeatMap bool   // so every label needs a white backing
}

// drawAnnotations draws the marks, and labels them and the guides.
func (p *plot) drawAnnotations(c *canvas.Canvas) {
	if len(p.panel.Marks)+len(p.panel.Guides) == 0 {
		return
	}
	lp := labelPlacer{area: p.view.area, data: occupancy{}, onHeatMap: p.heatMap != nil}
	for _, t := range p.traces {
		lp.data.add(t.samplePoints())
	}
	guides := p.view.guideLines(p.panel.Guides)
	for _, g := range guides {
		lp.data.addLine(g.from, g.to)
	}
	for _, g := range p.spans {
		for _, s := range g.intervals {
			if s.isInstant() {
				x := p.view.area.Min.X + s.from
				lp.data.addLine(pt(x, p.view.area.Min.Y), pt(x, p.view.area.Max.Y))
			}
		}
	}
	for _, m := range p.panel.Marks {
		if at := p.view.area.Nearest(p.view.project(m.X, m.Y)); !isGap(at) {
			lp.taken = append(lp.taken, canvas.Around(at, pt(6, 6)))
			c.Dots(canvas.RGB(white), 3.8, at)
			c.Dots(canvas.RGB(black), 2.7, at)
		}
	}
	if len(guides) > 0 {
		background := p.backgroundOccupancy()
		for _, g := range guides {
			lp.labelGuide(c, g, guides, background)
		}
	}
	for _, m := range p.panel.Marks {
		if at := p.view.area.Nearest(p.view.project(m.X, m.Y)); !isGap(at) {
			lp.labelMark(c, m.Label, at)
		}
	}
}

// labelMark places a mark's label. The candidates lie all round the point, at growing distances.
// A label that ends up far away gets a leader line.
func (lp *labelPlacer) labelMark(c *canvas.Canvas, label string, at point) {
	box, placed := lp.place(c, regular(9, black), label, nil, func(size point) (candidates []rect) {
		for _, gap := range []float64{5.5, 14, 26, 40, 56, 74, 94} {
			for _, side := range []point{pt(0, -1), pt(1, -1), pt(-1, -1), pt(1, 0), pt(-1, 0), pt(1, 1), pt(-1, 1), pt(0, 1)} {
				candidates = append(candidates, beside(at, side, gap, size))
			}
		}
		return candidates
	})
	if near := box.Nearest(at); placed && near.Distance(at) > 10 {
		c.Stroke(pen(grey, 0.5), at, near)
	}
}

// beside returns the rectangle of a size that stands a gap from a point, towards a side.
func beside(at, side point, gap float64, size point) rect {
	return canvas.Around(at.Add(side.Unit().Mul(gap)).Add(pt(side.X*size.X/2, side.Y*size.Y/2)), size)
}

// A candidateFunc returns the places for a label of some size, in order of preference.
type candidateFunc func(size point) []rect

// place writes a label at the candidate of least cost. Covering background costs least, then data, and then another label.
func (lp *labelPlacer) place(
	c *canvas.Canvas, font canvas.Font, label string, background occupancy, candidates candidateFunc,
) (best rect, placed bool) {
	lines := font.Wrap(label, lp.area.Size().X-12, 4)
	if len(lines) == 0 {
		return best, false
	}
	size := pt(font.Width(lines...)+2, font.Height(lines))
	centres := canvas.Around(lp.area.Centre(), lp.area.Size().Sub(size)).Grow(-1)
	bestCost := math.Inf(1)
	for i, candidate := range candidates(size) {
		box := canvas.Around(centres.Nearest(candidate.Centre()), size)
		cost := float64(lp.data.countIn(box.Grow(0.5))) + 0.15*float64(background.countIn(box)) + 0.1*float64(i)
		for _, other := range lp.taken {
			if box.Grow(1).Overlaps(other) {
				cost += 1e4
			}
		}
		if cost < bestCost {
			best = box
			bestCost = cost
		}
	}
	lp.taken = append(lp.taken, best)
	if lp.onHeatMap || lp.data.countIn(best) > 0 {
		c.Fill(canvas.WithOpacity(canvas.RGB(white), 0.9), best.Corners()...)
	}
	c.Paragraph(font, pt(best.Centre().X, best.Min.Y), canvas.Centre, lines)
	return best, true
}

// guideLine is a Guide on the page. Its label is placed as near to from as it can be.
type guideLine struct {
	Guide
	from, to point
}

// guideLines returns those of the guides that can be shown.
func (v viewport) guideLines(guides []Guide) (lines []guideLine) {
	for _, g := range guides {
		x, y := v.pageX(g.Value), v.pageY(g.Value)
		if g.Vertical && !math.IsNaN(x) {
			lines = append(lines, guideLine{g, pt(x, v.area.Min.Y), pt(x, v.area.Max.Y)})
		} else if !g.Vertical && y <= v.clipY() {
			lines = append(lines, guideLine{g, pt(v.area.Max.X, y), pt(v.area.Min.X, y)})
		}
	}
	return lines
}

func (p *plot) drawGuides(c *canvas.Canvas) {
	for _, g := range p.view.guideLines(p.panel.Guides) {
		if p.heatMap != nil { // grey alone is hard to see on a heat map
			c.Stroke(pen(white, 1.2), g.from, g.to)
		}
		c.Stroke(pen(grey, 0.8, 3.5, 2.5), g.from, g.to)
	}
}

// backgroundOccupancy returns the pale edges in the plot: its grid lines, and the outlines of its spans and bands.
func (p *plot) backgroundOccupancy() occupancy {
	background := occupancy{}
	area := p.view.area
	for _, t := range p.yTicks {
		y := p.view.pageY(t.Value)
		background.addLine(pt(area.Min.X, y), pt(area.Max.X, y))
	}
	for _, g := range p.spans {
		for _, s := range g.intervals {
			background.addLine(canvas.Box(area.Min.X+s.from, area.Min.Y, area.Min.X+s.to, area.Max.Y).Corners()...)
		}
	}
	for _, t := range p.traces {
		for _, outline := range t.bands {
			background.addLine(outline...)
		}
	}
	return background
}

// labelGuide places a guide's label. The candidates lie all along the line: first above or right of it, where
// a forecast would lie, and then on its other side. A side with another guide close by is left out,
// since the label could be taken for that one's. If both are, the label stands on the line itself.
func (lp *labelPlacer) labelGuide(c *canvas.Canvas, g guideLine, all []guideLine, background occupancy) {
	const gap = 3.5
	side := pt(0, -1)
	if g.Vertical {
		side = pt(1, 0)
	}
	along := slices.Collect(canvas.Resample([]point{g.from, g.to}, 6))
	lp.place(c, regular(9, grey), g.Label, background, func(size point) (candidates []rect) {
		for _, side := range []point{side, side.Mul(-1)} {
			footprint := beside(g.from, side, gap, size).Grow(gap - 0.1)
			isClose := func(o guideLine) bool { return o.Vertical == g.Vertical && footprint.Nearest(o.from) == o.from }
			if slices.ContainsFunc(all, isClose) {
				continue
			}
			for _, at := range along {
				candidates = append(candidates, beside(at, side, gap, size))
			}
		}
		if candidates == nil {
			for _, at := range along {
				candidates = append(candidates, canvas.Around(at, size))
			}
		}
		return candidates
	})
}
