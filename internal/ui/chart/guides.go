package chart

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// guideLine is a Guide on the page. Its label is sought from the start of the line on.
type guideLine struct {
	Guide
	from, to point
}

// guideLines returns those of the guides that can be shown.
func (v view) guideLines(guides []Guide) (lines []guideLine) {
	for _, g := range guides {
		if x := v.across(g.Value); g.Vertical && !math.IsNaN(x) {
			lines = append(lines, guideLine{g, pt(x, v.area.Min.Y), pt(x, v.area.Max.Y)})
		} else if y := v.down(g.Value); !g.Vertical && y <= v.floor() {
			lines = append(lines, guideLine{g, pt(v.area.Max.X, y), pt(v.area.Min.X, y)})
		}
	}
	return lines
}

func (p *plot) drawGuides(c *canvas.Canvas) {
	for _, g := range p.guideLines(p.Guides) {
		if p.field != nil { // grey alone is lost on the ramp
			c.Stroke(pen(white, 1.2), g.from, g.to)
		}
		c.Stroke(pen(grey, 0.8, 3.5, 2.5), g.from, g.to)
	}
}

// faintInk returns the pale edges in the plot: its rules, and those of its spans and bands.
func (p *plot) faintInk() ink {
	faint := ink{}
	for _, t := range p.yTicks {
		faint.addLine(pt(p.area.Min.X, p.down(t.Value)), pt(p.area.Max.X, p.down(t.Value)))
	}
	for _, g := range p.spans {
		for _, s := range g.stretches {
			faint.addLine(canvas.Box(p.area.Min.X+s.from, p.area.Min.Y, p.area.Min.X+s.to, p.area.Max.Y).Corners()...)
		}
	}
	for _, t := range p.traces {
		for _, outline := range t.bands {
			faint.addLine(outline...)
		}
	}
	return faint
}

// labelGuide tries all along the line: above or right of it, where a forecast
// would lie, and then on its other side. A label that could be taken for a
// neighbour's on both sides stands on the line itself.
func (n *notes) labelGuide(c *canvas.Canvas, g guideLine, all []guideLine, faint ink) {
	const gap = 3.5
	side := pt(0, -1)
	if g.Vertical {
		side = pt(1, 0)
	}
	along := slices.Collect(canvas.Walk([]point{g.from, g.to}, 6))
	n.place(c, regular(9, grey), g.Label, faint, func(size point) (options []rect) {
		for _, side := range []point{side, side.Mul(-1)} {
			reach := beside(g.from, side, gap, size).Grow(gap - 0.1)
			if slices.ContainsFunc(all, func(o guideLine) bool { return o.Vertical == g.Vertical && reach.Nearest(o.from) == o.from }) {
				continue
			}
			for _, at := range along {
				options = append(options, beside(at, side, gap, size))
			}
		}
		if options == nil {
			for _, at := range along {
				options = append(options, canvas.Around(at, size))
			}
		}
		return options
	})
}
