package chart

import (
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// series is the look that all the lines with one label share.
type series struct {
	label  string
	colour canvas.Colour
	rank   int            // decides the colour
	dash   int            // index of dashes
	styles map[Style]bool // of its lines
	banded bool           // one of them has a Band
	isBar  bool           // it is of bars, not lines
	wide   bool           // drawn wide and pale, because another series runs on top of it
}

// seriesSet is a figure's series, in the figure's Order and then as they first appear.
type seriesSet struct {
	all     []*series
	byLabel map[string]*series
}

const maxGradedEntries = 7 // in the legend, for a family of Graded lines

// collectSeries groups the lines by label, and gives each series its colour. Labels in order get the first colours.
func collectSeries(panels []Panel, order ...string) seriesSet {
	set := seriesSet{byLabel: map[string]*series{}}
	colours := palette()
	used := len(order)
	coloured := map[*series]bool{}
	for _, p := range panels {
		for _, l := range p.Lines {
			s := set.byLabel[l.Label]
			if s == nil {
				s = &series{label: canvas.Clean(l.Label), styles: map[Style]bool{}}
				s.rank = slices.Index(order, l.Label)
				s.colour = canvas.RGB(black)
				set.all = append(set.all, s)
				set.byLabel[l.Label] = s
			}
			switch {
			case l.Style == Observed || !addIfNew(coloured, s): // the first line that is not data decides the colour
			case l.Style == Graded:
				s.rank = 0
				s.colour = gradedColour(l.Shade)
			default:
				if s.rank < 0 {
					s.rank = used
					used++
				}
				s.colour = canvas.RGB(colours[s.rank%len(colours)])
				s.dash = s.rank / len(colours) % len(dashes())
			}
			s.styles[l.Style] = true
			s.banded = s.banded || len(l.Bands) > 0
		}
	}
	slices.SortStableFunc(set.all, func(a, b *series) int { return a.rank - b.rank })
	return set
}

// colour returns a line's colour. Members of a family may share a label, or have none.
func (set seriesSet) colour(l Line) canvas.Colour {
	switch l.Style {
	case Graded:
		return gradedColour(l.Shade)
	case Observed:
		return canvas.RGB(black)
	}
	return set.byLabel[l.Label].colour
}

// legendEntries returns the series that have a label, but only an evenly spaced sample of those that are Graded.
func (set seriesSet) legendEntries() []*series {
	var family []*series
	for _, s := range set.all {
		if s.styles[Graded] && s.label != "" {
			family = append(family, s)
		}
	}
	sampled := map[*series]bool{}
	for k := range min(len(family), maxGradedEntries) {
		const last = maxGradedEntries - 1
		sampled[family[max(k, (k*(len(family)-1)+last/2)/last)]] = true
	}
	return slices.DeleteFunc(slices.Clone(set.all), func(s *series) bool {
		return s.label == "" || s.styles[Graded] && !sampled[s]
	})
}

// assignDashes dashes each series that would hide an earlier one in some panel, so
// that the earlier shows through, and widens one that is hidden in most panels.
// The dashes are a greedy colouring of the graph whose edges join a series to those that it hides.
func (set seriesSet) assignDashes(plots []*plot) {
	if len(set.all) > maxLegendEntries {
		return
	}
	occupied := make([]map[*series]occupancy, len(plots))
	for i, p := range plots {
		occupied[i] = map[*series]occupancy{}
		for _, t := range p.traces {
			s := set.byLabel[t.Label]
			if t.Style == Solid || t.Style == Marked || t.Style == Path {
				if occupied[i][s] == nil {
					occupied[i][s] = occupancy{}
				}
				occupied[i][s].add(t.samplePoints())
			}
		}
	}
	for i, s := range set.all {
		taken := map[int]bool{}
		onTop := false
		for _, earlier := range set.all[:i] {
			hidden := 0
			for _, bySeries := range occupied {
				if bySeries[s].hides(bySeries[earlier]) {
					hidden++
				}
			}
			if hidden > 0 || earlier.colour == s.colour {
				taken[earlier.dash] = true
			}
			if 2*hidden > len(plots) && earlier.dash == 0 {
				earlier.wide = true
				onTop = true
			}
		}
		if onTop { // dark on pale is visible without colour vision, and in greyscale
			s.colour = darken(s.colour, 0.45)
		}
		for taken[s.dash] && s.dash < len(dashes())-1 {
			s.dash++
		}
	}
}
