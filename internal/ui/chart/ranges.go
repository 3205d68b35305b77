package chart

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/scale"
)

// How many decades a log y axis shows under its top: as a rule, and at most.
const usualDecades, mostDecades = 10, 30

// xScale returns the range of the panels' common x axis.
func xScale(axis Axis, panels []Panel) scale.Scale {
	s := scale.Empty(axis.Log, axis.Epoch)
	for _, p := range panels {
		for _, l := range p.Lines {
			s.Include(l.X...)
		}
		for _, m := range p.Marks {
			s.Include(m.X)
		}
		if p.Heat != nil {
			s.Include(newCells(p.Heat.X, s).edges...)
		}
	}
	data, padded := s, false
	for _, p := range panels {
		padded = padded || slices.ContainsFunc(p.Lines, Line.dotted)
		for _, g := range p.Guides {
			if g.Vertical {
				s.Include(g.Value)
			}
		}
	}
	// Dots and guides need room at the ends; plain lines run from edge to edge.
	padded = padded || s != data
	s.Settle()
	if padded {
		s.Pad(0.025, 0.025)
	}
	return s
}

func (l Line) dotted() bool { return l.scattered() || l.Style == Marked || l.Style == Path }

// scattered reports whether the line is dots alone.
func (l Line) scattered() bool { return l.Style == Points || l.Style == Observed }

// yScale returns the range of the panel's y axis.
func (p Panel) yScale() scale.Scale {
	s := scale.Empty(p.Y.Log, p.Y.Epoch)
	essential := s // what cutting a log axis must not hide: where each line starts, and its peak
	for _, l := range p.Lines {
		own := scale.Empty(p.Y.Log, nil)
		own.Include(l.Y...)
		s.Include(own.Min, own.Max)
		essential.Include(own.Max)
		essential.Include(l.Y[:min(1, len(l.Y))]...)
		for _, b := range l.Bands {
			s.Include(b.Low...)
			s.Include(b.High...)
		}
	}
	for _, m := range p.Marks {
		essential.Include(m.Y)
	}
	for _, g := range p.Guides {
		if !g.Vertical {
			essential.Include(g.Value)
		}
	}
	s.Include(essential.Min, essential.Max)

	below, above := 0.04, 0.05
	if len(p.Marks) > 0 {
		above = 0.12
	}
	switch {
	case p.Heat != nil: // it fills the plot
		s.Include(newCells(p.Heat.Y, s).edges...)
		below, above = 0, 0
	case s.Log:
		floor := min(s.Max/math.Pow10(usualDecades), essential.Min)
		floor = max(floor, s.Max/math.Pow10(mostDecades))
		if s.Min < floor {
			s.Min, below = floor, 0.01
		}
	case s.Epoch == nil && s.Min >= -1e-6*s.Max: // a solver's undershoot still counts as zero
		s.Min, s.Max, below = 0, max(s.Max, 0), 0
	}
	s.Settle()
	s.Pad(below, above)
	return s
}
