package flow

import (
	"iter"
	"slices"
)

const stubLength = 4 // nodes, for a birth or a death

// A candidate is one way to draw an edge.
type candidate struct {
	route        Route
	corners      []vec
	cost         float64
	conflictCost float64 // the part of the cost that wider spacing might remove
	side         vec     // where the label should go, if that is settled
	hasParallel  bool    // a parallel arrow runs on the other side
}

// sides returns the unit steps right, down, left and up, which also name the sides of a box.
func sides() [4]vec { return [4]vec{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} }

// perpendicular returns the step down for a horizontal step, and the step right for a vertical one.
func (v vec) perpendicular() vec { return vec{abs(v.y), abs(v.x)} }

// port returns the node on a side of a box, some way from the middle. A diagonal side is a corner.
func (l *lattice) port(box int, side vec, offset int) vec {
	return l.centres[box].add(vec{side.x * l.halfBox.x, side.y * l.halfBox.y}).add(side.perpendicular().mul(offset))
}

// maxPortOffset returns the greatest offset of a port on a side.
func (l *lattice) maxPortOffset(side vec) int {
	return abs(side.y)*l.halfBox.x + abs(side.x)*l.halfBox.y - 1
}

// candidates yields the ways worth trying to draw an edge.
func (l *lattice) candidates(edge int) iter.Seq[candidate] {
	e := l.graph.Edges[edge]
	switch {
	case e.From == e.To:
		return slices.Values(l.loops(e))
	case !e.joinsBoxes():
		return slices.Values(l.stubs(e))
	}
	if c, ok := l.straight(edge); ok {
		return slices.Values([]candidate{c})
	}
	return func(yield func(candidate) bool) {
		for _, side := range sides() {
			if !yield(l.aStarRoute(e, side)) {
				return
			}
		}
	}
}

// candidateThrough returns the candidate with the given corners. It costs baseCost and its conflicts.
func (l *lattice) candidateThrough(e Edge, baseCost float64, corners ...vec) candidate {
	c := candidate{corners: corners}
	for _, s := range corners {
		c.route.Line = append(c.route.Line, s.point())
	}
	for at, heading := range steps(corners) {
		c.conflictCost += l.conflictCost(e, at, heading)
	}
	c.cost = baseCost + c.conflictCost
	return c
}

// straight returns the straight line between boxes in neighbouring slots.
// Two arrows between them run side by side; a third has no such line.
func (l *lattice) straight(edge int) (candidate, bool) {
	e := l.graph.Edges[edge]
	from, to := l.slots[e.From], l.slots[e.To]
	var parallel []int
	for i, other := range l.graph.Edges {
		same := other.From == e.From && other.To == e.To
		opposite := other.From == e.To && other.To == e.From
		if same || opposite {
			parallel = append(parallel, i)
		}
	}
	nth := slices.Index(parallel, edge)
	if from.distance(to) > 1 || nth > 1 {
		return candidate{}, false
	}
	heading := to.sub(from)
	offset := 0
	if len(parallel) > 1 {
		offset = 2*nth - 1
	}
	c := l.candidateThrough(e, 0, l.port(e.From, heading, offset), l.port(e.To, heading.mul(-1), offset))
	c.side = heading.perpendicular().mul(offset)
	c.hasParallel = offset != 0
	return c, true
}

// loops returns the candidates that leave a side of the box and come back to it.
func (l *lattice) loops(e Edge) (candidates []candidate) {
	for i, side := range []vec{{0, -1}, {0, 1}, {-1, 0}, {1, 0}} {
		for _, size := range []int{3, 9} { // the larger goes round an earlier loop and its label
			width := min(size/3+1, l.maxPortOffset(side))
			out := side.mul(size)
			from, to := l.port(e.From, side, -width), l.port(e.From, side, width)
			c := l.candidateThrough(e, float64(3*i+4*size), from, from.add(out), to.add(out), to)
			c.side = side
			candidates = append(candidates, c)
		}
	}
	return candidates
}

// stubs returns short arrows from or to the outside. Births prefer to come from the left or above, and deaths to go down.
func (l *lattice) stubs(e Edge) (candidates []candidate) {
	box := e.From
	order := []vec{{0, 1}, {1, 1}, {-1, 1}, {0, -1}, {1, -1}, {1, 0}, {-1, -1}, {-1, 0}}
	if e.From < 0 {
		box = e.To
		order = []vec{{-1, 0}, {0, -1}, {-1, -1}, {-1, 1}, {0, 1}, {1, -1}, {1, 1}, {1, 0}}
	}
	for i, side := range order {
		length := stubLength
		if side.x != 0 && side.y != 0 {
			length--
		}
		corners := []vec{l.port(box, side, 0), l.port(box, side, 0).add(side.mul(length))}
		if e.From < 0 {
			slices.Reverse(corners)
		}
		c := l.candidateThrough(e, 3*float64(i)+l.blockingCost(box, side), corners...)
		c.side = side
		candidates = append(candidates, c)
	}
	return candidates
}

// blockingCost is the cost of taking the top or bottom of a box that an arrow to another row will want.
func (l *lattice) blockingCost(box int, side vec) float64 {
	for _, e := range l.graph.Edges {
		other, touches := e.otherEnd(box)
		if side.x == 0 && touches && l.slots[box].heading(l.slots[other]).y == side.y {
			return 10
		}
	}
	return 0
}
