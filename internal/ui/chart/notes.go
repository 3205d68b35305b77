package chart

import (
	"math"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// notes places the labels of marks and guides where they cover least.
type notes struct {
	area     rect
	data     ink
	taken    []rect
	coloured bool // the area is, so every label needs a backing
}

func (p *plot) drawNotes(c *canvas.Canvas) {
	if len(p.Marks)+len(p.Guides) == 0 {
		return
	}
	n := notes{area: p.area, data: ink{}, coloured: p.field != nil}
	for _, t := range p.traces {
		n.data.add(t.places())
	}
	guides := p.guideLines(p.Guides)
	for _, g := range guides {
		n.data.addLine(g.from, g.to)
	}
	for _, g := range p.spans {
		for _, s := range g.stretches {
			if x := p.area.Min.X + s.from; s.instant() {
				n.data.addLine(pt(x, p.area.Min.Y), pt(x, p.area.Max.Y))
			}
		}
	}
	for _, m := range p.Marks {
		if at := p.area.Nearest(p.at(m.X, m.Y)); !isGap(at) {
			n.taken = append(n.taken, canvas.Around(at, pt(6, 6)))
			c.Dots(canvas.RGB(white), 3.8, at)
			c.Dots(canvas.RGB(black), 2.7, at)
		}
	}
	if len(guides) > 0 {
		faint := p.faintInk()
		for _, g := range guides {
			n.labelGuide(c, g, guides, faint)
		}
	}
	for _, m := range p.Marks {
		if at := p.area.Nearest(p.at(m.X, m.Y)); !isGap(at) {
			n.labelMark(c, m.Label, at)
		}
	}
}

// labelMark tries all round the point, further and further out, with a leader if it ends up far.
func (n *notes) labelMark(c *canvas.Canvas, label string, at point) {
	box, placed := n.place(c, regular(9, black), label, nil, func(size point) (options []rect) {
		for _, gap := range []float64{5.5, 14, 26, 40, 56, 74, 94} {
			for _, side := range []point{pt(0, -1), pt(1, -1), pt(-1, -1), pt(1, 0), pt(-1, 0), pt(1, 1), pt(-1, 1), pt(0, 1)} {
				options = append(options, beside(at, side, gap, size))
			}
		}
		return options
	})
	if near := box.Nearest(at); placed && near.Distance(at) > 10 {
		c.Stroke(pen(grey, 0.5), at, near)
	}
}

// beside returns the rectangle of a size that stands a gap from a point, towards a side.
func beside(at, side point, gap float64, size point) rect {
	return canvas.Around(at.Add(side.Unit().Mul(gap)).Add(pt(side.X*size.X/2, side.Y*size.Y/2)), size)
}

// place writes a label in the best of its options, which come in order of preference.
// It would rather cover faint ink than data, and data than another label.
func (n *notes) place(c *canvas.Canvas, font canvas.Font, label string, faint ink, options func(size point) []rect) (best rect, placed bool) {
	lines := font.Wrap(label, n.area.Size().X-12, 4)
	if len(lines) == 0 {
		return best, false
	}
	size := pt(font.Width(lines...)+2, font.Height(lines))
	centres := canvas.Around(n.area.Centre(), n.area.Size().Sub(size)).Grow(-1)
	least := math.Inf(1)
	for i, option := range options(size) {
		box := canvas.Around(centres.Nearest(option.Centre()), size)
		cost := float64(n.data.under(box.Grow(0.5))) + 0.15*float64(faint.under(box)) + 0.1*float64(i)
		for _, other := range n.taken {
			if box.Grow(1).Overlaps(other) {
				cost += 1e4
			}
		}
		if cost < least {
			best, least = box, cost
		}
	}
	n.taken = append(n.taken, best)
	if n.coloured || n.data.under(best) > 0 {
		c.Fill(canvas.Fade(canvas.RGB(white), 0.9), best.Corners()...)
	}
	c.Paragraph(font, pt(best.Centre().X, best.Min.Y), canvas.Centre, lines)
	return best, true
}
