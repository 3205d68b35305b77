package flow

import (
	"math"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

const (
	labelGap  = 4.5 // points between a label and its own arrow
	clearance = 7.5 // points between a label and any other arrow, so that its owner is clear
)

// placeLabel finds the best place for an edge's label along a candidate route, and adds its cost to the candidate's.
func (l *lattice) placeLabel(e Edge, c *candidate) {
	if e.Label.X == 0 {
		return
	}
	bestCost := math.Inf(1)
	clashes := 0.0
	try := func(r canvas.Rect, straddles bool, baseCost float64) {
		if baseCost >= bestCost {
			return
		}
		if cost := clashCost * l.labelClashes(r, c, straddles); baseCost+cost < bestCost {
			bestCost = baseCost + cost
			clashes = cost
			c.route.Label = r
			c.route.Straddles = straddles
		}
	}
	beside := func(at canvas.Point, side vec) canvas.Rect {
		away := canvas.Pt(float64(side.x)*(e.Label.X/2+labelGap), float64(side.y)*(e.Label.Y/2+labelGap))
		return canvas.Around(at.Add(away), e.Label)
	}
	switch {
	case e.From == e.To:
		try(beside(c.route.Line[1].Lerp(c.route.Line[2], 0.5), c.side), false, 0)
	case !e.joinsBoxes():
		end := c.route.Line[1]
		if e.From < 0 {
			end = c.route.Line[0]
		}
		if c.side.y != 0 {
			try(beside(end, vec{0, c.side.y}), false, 0)
		}
		try(beside(end, c.side), false, 1)
		try(beside(end, vec{c.side.x, 0}), false, 1)
	default:
		for at, heading := range steps(c.corners) {
			baseCost := l.labelPositionCost(e, c.corners, at, heading)
			if heading.y == 0 && e.Split > 0 && !c.hasParallel {
				try(canvas.Around(at.point().Add(canvas.Pt(0, e.Label.Y/2-e.Split)), e.Label), true, baseCost)
			}
			for i, side := range []vec{{abs(heading.y), -abs(heading.x)}, {-abs(heading.y), abs(heading.x)}} {
				if !c.hasParallel || side == c.side {
					try(beside(at.point(), side), false, baseCost+1+0.2*float64(i))
				}
			}
		}
		l.centreLabel(c)
	}
	c.cost += bestCost
	c.conflictCost += clashes
}

// labelPositionCost prefers the middle of an arrow, and horizontal segments. For an arrow
// into a sink it prefers the tail, which will not be shared with the arrows that join it.
func (l *lattice) labelPositionCost(e Edge, corners []vec, at, heading vec) float64 {
	tail, tip := corners[0], corners[len(corners)-1]
	if len(corners) > 2 && l.graph.isSink(e.To) {
		return 0.3 * float64(at.distance(tail))
	}
	return 0.05*float64(abs(at.distance(tail)-at.distance(tip))) + 2*float64(abs(heading.y))
}

// centreLabel corrects the half step by which the lattice may miss the middle of a straight arrow.
func (l *lattice) centreLabel(c *candidate) {
	if len(c.route.Line) > 2 {
		return
	}
	middle := c.route.Line[0].Lerp(c.route.Line[1], 0.5)
	centre := c.route.Label.Centre()
	if math.Abs(middle.X-centre.X) < pitch {
		centre.X = middle.X
	} else if math.Abs(middle.Y-centre.Y) < pitch {
		centre.Y = middle.Y
	}
	c.route.Label = canvas.Around(centre, c.route.Label.Size())
}

// labelClashes counts what a label would cover or crowd: boxes, labels, other arrows, its own arrow.
func (l *lattice) labelClashes(r canvas.Rect, c *candidate, straddles bool) float64 {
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
	for i, to := range c.route.Line[1:] {
		piece := canvas.Rect{Min: to, Max: to}.Including(c.route.Line[i])
		if r.Grow(labelGap-0.5).Overlaps(piece) && (!straddles || piece.Size().Y > 0) {
			count++
		}
	}
	return count
}
