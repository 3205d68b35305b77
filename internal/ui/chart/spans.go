package chart

import (
	"cmp"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

const (
	laneHeight = 15
	mostLanes  = 8
)

// stretch is a part of the x axis, measured from its left end.
type stretch struct{ from, to float64 }

func (s stretch) instant() bool { return s.to-s.from < columnWidth }

// spanGroup is the spans with one label. They are shaded in the plot and named
// in a lane above it, where the name cannot cover data.
type spanGroup struct {
	label     string
	stretches []stretch // in order, and apart
	lane      int
	labelAt   float64
}

// groupSpans clips the spans to an axis of some length, and joins those of a label that touch.
func groupSpans(spans []Span, x scale.Scale, length float64) []spanGroup {
	var groups []spanGroup
	index := map[string]int{}
	for _, s := range spans {
		from, to := max(min(s.From, s.To), x.Min), min(max(s.From, s.To), x.Max)
		if visible := from < to || from == to && s.From == s.To; !visible {
			continue
		}
		if _, known := index[s.Label]; !known {
			index[s.Label], groups = len(groups), append(groups, spanGroup{label: canvas.Clean(s.Label)})
		}
		g := &groups[index[s.Label]]
		g.stretches = append(g.stretches, stretch{length * x.Position(from), length * x.Position(to)})
	}
	for i, g := range groups {
		slices.SortFunc(g.stretches, func(a, b stretch) int { return cmp.Compare(a.from, b.from) })
		joined := g.stretches[:1]
		for _, s := range g.stretches[1:] {
			if last := &joined[len(joined)-1]; s.from <= last.to+columnWidth {
				last.to = max(last.to, s.to)
			} else {
				joined = append(joined, s)
			}
		}
		groups[i].stretches = joined
	}
	return groups
}

// assignLanes puts each labelled group in the lowest lane with room, and returns the lanes' height.
func assignLanes(groups []spanGroup, length float64) float64 {
	var lanes [][]stretch
	for i := range groups {
		g := &groups[i]
		if g.label == "" {
			continue
		}
		g.label = noteFont().Shorten(g.label, length)
		first, last, width := g.stretches[0], g.stretches[len(g.stretches)-1], noteFont().Width(g.label)
		g.labelAt = min(first.from, length-width)
		needed := stretch{g.labelAt, max(last.to-0.01, g.labelAt+width+6)}
		clashes := func(s stretch) bool { return s.from < needed.to && needed.from < s.to }
		for g.lane < len(lanes) && slices.ContainsFunc(lanes[g.lane], clashes) {
			g.lane++
		}
		if g.lane == mostLanes {
			g.label = ""
			continue
		}
		if g.lane == len(lanes) {
			lanes = append(lanes, nil)
		}
		lanes[g.lane] = append(lanes[g.lane], needed)
	}
	return laneHeight * float64(len(lanes))
}

func (p *plot) drawSpans(c *canvas.Canvas) {
	for _, g := range p.spans {
		named := p.lanes > 0 && g.label != ""
		top := p.area.Min.Y
		if named {
			top -= 2 + laneHeight*float64(g.lane)
			c.Text(regular(noteFont().Size, slate), pt(p.area.Min.X+g.labelAt, top-7), canvas.Left, g.label)
		}
		for _, s := range g.stretches {
			left, right := p.area.Min.X+s.from, p.area.Min.X+s.to
			if s.instant() {
				c.Stroke(pen(slate, 0.6), pt(left, p.area.Min.Y), pt(left, p.area.Max.Y))
				c.Dots(canvas.RGB(slate), 1.5, pt(left, top+1))
				continue
			}
			c.Fill(canvas.Fade(canvas.RGB(slate), 0.085), canvas.Box(left, p.area.Min.Y, right, p.area.Max.Y).Corners()...)
			if named {
				c.Fill(canvas.Fade(canvas.RGB(slate), 0.7), canvas.Box(left, top, max(left+0.5, right-0.5), top+2).Corners()...)
			}
		}
	}
}
