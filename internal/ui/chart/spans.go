package chart

import (
	"cmp"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

const (
	laneHeight = 15
	maxLanes   = 8
)

// interval is a part of the x axis, measured from its left end.
type interval struct{ from, to float64 }

func (s interval) isInstant() bool { return s.to-s.from < pixelWidth }

// spanGroup is the spans with one label. They are shaded in the plot and named
// in a lane above it, where the name cannot cover data.
type spanGroup struct {
	label     string
	intervals []interval // sorted and disjoint
	lane      int        // from 0, next to the plot area
	labelAt   float64    // where the label starts, from the left end of the axis
}

// groupSpans clips the spans to an axis of some length, and joins those of a label that touch.
func groupSpans(spans []Span, x scale.Scale, length float64) []spanGroup {
	var groups []spanGroup
	index := map[string]int{}
	for _, s := range spans {
		from, to := max(min(s.From, s.To), x.Min), min(max(s.From, s.To), x.Max)
		visible := from < to || from == to && s.From == s.To
		if !visible {
			continue
		}
		if _, known := index[s.Label]; !known {
			index[s.Label] = len(groups)
			groups = append(groups, spanGroup{label: canvas.Clean(s.Label)})
		}
		g := &groups[index[s.Label]]
		g.intervals = append(g.intervals, interval{length * x.Position(from), length * x.Position(to)})
	}
	for i, g := range groups {
		slices.SortFunc(g.intervals, func(a, b interval) int { return cmp.Compare(a.from, b.from) })
		joined := g.intervals[:1]
		for _, s := range g.intervals[1:] {
			last := &joined[len(joined)-1]
			if s.from <= last.to+pixelWidth {
				last.to = max(last.to, s.to)
			} else {
				joined = append(joined, s)
			}
		}
		groups[i].intervals = joined
	}
	return groups
}

// assignLanes puts each labelled group in the lowest lane with room, and returns the lanes' height.
func assignLanes(groups []spanGroup, length float64) float64 {
	var lanes [][]interval
	for i := range groups {
		g := &groups[i]
		if g.label == "" {
			continue
		}
		g.label = noteFont().Truncate(g.label, length)
		first := g.intervals[0]
		last := g.intervals[len(g.intervals)-1]
		width := noteFont().Width(g.label)
		g.labelAt = min(first.from, length-width)
		needed := interval{g.labelAt, max(last.to-0.01, g.labelAt+width+6)}
		clashes := func(s interval) bool { return s.from < needed.to && needed.from < s.to }
		for g.lane < len(lanes) && slices.ContainsFunc(lanes[g.lane], clashes) {
			g.lane++
		}
		if g.lane == maxLanes {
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
		named := p.lanesHeight > 0 && g.label != ""
		top := p.view.area.Min.Y
		if named {
			top -= 2 + laneHeight*float64(g.lane)
			c.Text(regular(noteFont().Size, slate), pt(p.view.area.Min.X+g.labelAt, top-7), canvas.Left, g.label)
		}
		for _, s := range g.intervals {
			left, right := p.view.area.Min.X+s.from, p.view.area.Min.X+s.to
			if s.isInstant() {
				c.Stroke(pen(slate, 0.6), pt(left, p.view.area.Min.Y), pt(left, p.view.area.Max.Y))
				c.Dots(canvas.RGB(slate), 1.5, pt(left, top+1))
				continue
			}
			c.Fill(canvas.WithOpacity(canvas.RGB(slate), 0.085), canvas.Box(left, p.view.area.Min.Y, right, p.view.area.Max.Y).Corners()...)
			if named {
				c.Fill(canvas.WithOpacity(canvas.RGB(slate), 0.7), canvas.Box(left, top, max(left+0.5, right-0.5), top+2).Corners()...)
			}
		}
	}
}
