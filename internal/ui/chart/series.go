package chart

import (
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// series is the look that all the lines with one label share.
type series struct {
	label  string
	colour canvas.Colour
	rank   int // decides the colour
	dash   int // index of dashes
	styles map[Style]bool
	banded bool
	filled bool // it is bars
	broad  bool // drawn wide and pale, because another series runs on top of it
}

// seriesSet is a figure's series, in the figure's Order and then as they first appear.
type seriesSet struct {
	all     []*series
	byLabel map[string]*series
}

const mostGraded = 7 // legend entries for a family

func gatherSeries(panels []Panel, order ...string) seriesSet {
	set := seriesSet{byLabel: map[string]*series{}}
	colours, used, coloured := palette(), len(order), map[*series]bool{}
	for _, p := range panels {
		for _, l := range p.Lines {
			s := set.byLabel[l.Label]
			if s == nil {
				s = &series{label: canvas.Clean(l.Label), styles: map[Style]bool{}}
				s.rank, s.colour = slices.Index(order, l.Label), canvas.RGB(black)
				set.all, set.byLabel[l.Label] = append(set.all, s), s
			}
			switch {
			case l.Style == Observed || !firstIn(coloured, s): // the first line that is not data decides the colour
			case l.Style == Graded:
				s.rank, s.colour = 0, ramp(l.Shade)
			default:
				if s.rank < 0 {
					s.rank, used = used, used+1
				}
				s.colour, s.dash = canvas.RGB(colours[s.rank%len(colours)]), s.rank/len(colours)%len(dashes())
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
		return ramp(l.Shade)
	case Observed:
		return canvas.RGB(black)
	}
	return set.byLabel[l.Label].colour
}

// listed returns the series that belong in a legend: the labelled, but only a sample of a family.
func (set seriesSet) listed() []*series {
	var family []*series
	for _, s := range set.all {
		if s.styles[Graded] && s.label != "" {
			family = append(family, s)
		}
	}
	sampled := map[*series]bool{}
	for k := range min(len(family), mostGraded) {
		const last = mostGraded - 1
		sampled[family[max(k, (k*(len(family)-1)+last/2)/last)]] = true
	}
	return slices.DeleteFunc(slices.Clone(set.all), func(s *series) bool {
		return s.label == "" || s.styles[Graded] && !sampled[s]
	})
}

// separate dashes each series that would hide an earlier one in some panel, so
// that the earlier shows through, and broadens one that is hidden in most panels.
// The dashes are a greedy colouring of the graph of who hides whom.
func (set seriesSet) separate(plots []*plot) {
	if len(set.all) > mostEntries {
		return
	}
	inks := make([]map[*series]ink, len(plots))
	for i, p := range plots {
		inks[i] = map[*series]ink{}
		for _, t := range p.traces {
			if s := set.byLabel[t.Label]; t.Style == Solid || t.Style == Marked || t.Style == Path {
				if inks[i][s] == nil {
					inks[i][s] = ink{}
				}
				inks[i][s].add(t.places())
			}
		}
	}
	for i, s := range set.all {
		taken, onTop := map[int]bool{}, false
		for _, earlier := range set.all[:i] {
			hidden := 0
			for _, in := range inks {
				if in[s].hides(in[earlier]) {
					hidden++
				}
			}
			if hidden > 0 || earlier.colour == s.colour {
				taken[earlier.dash] = true
			}
			if 2*hidden > len(plots) && earlier.dash == 0 {
				earlier.broad, onTop = true, true
			}
		}
		if onTop { // dark on pale shows to any eye, and in grey
			s.colour = darken(s.colour, 0.45)
		}
		for taken[s.dash] && s.dash < len(dashes())-1 {
			s.dash++
		}
	}
}
