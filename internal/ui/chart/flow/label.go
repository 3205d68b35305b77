package flow

import (
	"math"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

const (
	labelGap  = 4.5 // points between a label and its own arrow
	clearance = 7.5 // and any other, so that it is plain whose it is
)

// label finds the best place for an edge's label along an option, and adds its cost.
func (l *lattice) label(e Edge, o *option) {
	if e.Label.X == 0 {
		return
	}
	least, clashes := math.Inf(1), 0.0
	try := func(r canvas.Rect, straddles bool, price float64) {
		if price >= least {
			return
		}
		if cost := clashCost * l.clashes(r, o, straddles); price+cost < least {
			least, clashes, o.Label, o.Straddles = price+cost, cost, r, straddles
		}
	}
	beside := func(at canvas.Point, side spot) canvas.Rect {
		away := canvas.Pt(float64(side.x)*(e.Label.X/2+labelGap), float64(side.y)*(e.Label.Y/2+labelGap))
		return canvas.Around(at.Add(away), e.Label)
	}
	switch {
	case e.From == e.To:
		try(beside(o.Line[1].Towards(o.Line[2], 0.5), o.side), false, 0)
	case !e.joinsBoxes():
		end := o.Line[1]
		if e.From < 0 {
			end = o.Line[0]
		}
		if o.side.y != 0 {
			try(beside(end, spot{0, o.side.y}), false, 0)
		}
		try(beside(end, o.side), false, 1)
		try(beside(end, spot{o.side.x, 0}), false, 1)
	default:
		for at, heading := range steps(o.corners) {
			price := l.labelPrice(e, o.corners, at, heading)
			if heading.y == 0 && e.Split > 0 && !o.twinned {
				try(canvas.Around(at.point().Add(canvas.Pt(0, e.Label.Y/2-e.Split)), e.Label), true, price)
			}
			for i, side := range []spot{{abs(heading.y), -abs(heading.x)}, {-abs(heading.y), abs(heading.x)}} {
				if !o.twinned || side == o.side {
					try(beside(at.point(), side), false, price+1+0.2*float64(i))
				}
			}
		}
		l.centreLabel(o)
	}
	o.cost, o.flaws = o.cost+least, o.flaws+clashes
}

// labelPrice prefers the middle of an arrow, and level stretches. Where many
// arrows will join it prefers the tail, which is sure to stay the arrow's own.
func (l *lattice) labelPrice(e Edge, corners []spot, at, heading spot) float64 {
	tail, tip := corners[0], corners[len(corners)-1]
	if len(corners) > 2 && l.isDrain(e.To) {
		return 0.3 * float64(at.distance(tail))
	}
	return 0.05*float64(abs(at.distance(tail)-at.distance(tip))) + 2*float64(abs(heading.y))
}

// centreLabel takes up the half step by which the lattice may miss the middle of a straight arrow.
func (l *lattice) centreLabel(o *option) {
	if len(o.Line) > 2 {
		return
	}
	middle, centre := o.Line[0].Towards(o.Line[1], 0.5), o.Label.Centre()
	if math.Abs(middle.X-centre.X) < pitch {
		centre.X = middle.X
	} else if math.Abs(middle.Y-centre.Y) < pitch {
		centre.Y = middle.Y
	}
	o.Label = canvas.Around(centre, o.Label.Size())
}

// clashes counts what a label would cover or crowd: boxes, labels, other arrows, its own arrow.
func (l *lattice) clashes(r canvas.Rect, o *option, straddles bool) float64 {
	count := 0.0
	for box := range l.centres {
		if r.Grow(labelGap).Overlaps(l.box(box)) {
			count += 4
		}
	}
	for _, other := range l.labels {
		if r.Grow(clearance).Overlaps(other) {
			count++
		}
		if r.Overlaps(other) {
			count += 3
		}
	}
	crossed := func(r canvas.Rect) float64 {
		for n := range l.within(r) {
			if n.tracks[0].edge != nil || n.tracks[1].edge != nil {
				return 1
			}
		}
		return 0
	}
	count += crossed(r.Grow(clearance)) + crossed(r)
	for i, to := range o.Line[1:] {
		piece := canvas.Rect{Min: to, Max: to}.Including(o.Line[i])
		if r.Grow(labelGap-0.5).Overlaps(piece) && (!straddles || piece.Size().Y > 0) {
			count++
		}
	}
	return count
}
