package flow

import (
	"iter"
	"slices"
)

const stubLength = 4 // nodes, for a birth or a death

// option is one way to draw an edge.
type option struct {
	Route
	corners []spot
	cost    float64
	flaws   float64 // the part of the cost that more room might remove
	side    spot    // where the label should go, if that is settled
	twinned bool    // a parallel arrow runs on the other side
}

func sides() [4]spot { return [4]spot{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} }

func (s spot) turned() spot { return spot{abs(s.y), abs(s.x)} }

// port returns the node on a side of a box, some way from the middle. A diagonal side is a corner.
func (l *lattice) port(box int, side spot, offset int) spot {
	return l.centres[box].add(spot{side.x * l.half.x, side.y * l.half.y}).add(side.turned().mul(offset))
}

// reach returns the greatest offset of a port on a side.
func (l *lattice) reach(side spot) int { return abs(side.y)*l.half.x + abs(side.x)*l.half.y - 1 }

// options yields the ways worth trying to draw an edge.
func (l *lattice) options(edge int) iter.Seq[option] {
	e := l.Edges[edge]
	switch {
	case e.From == e.To:
		return slices.Values(l.loops(e))
	case !e.joinsBoxes():
		return slices.Values(l.stubs(e))
	}
	if o, ok := l.straight(edge); ok {
		return slices.Values([]option{o})
	}
	return func(yield func(option) bool) {
		for _, side := range sides() {
			if !yield(l.route(e, side)) {
				return
			}
		}
	}
}

// through returns the option with the given corners, at a price on top of its conflicts.
func (l *lattice) through(e Edge, price float64, corners ...spot) option {
	o := option{corners: corners}
	for _, s := range corners {
		o.Line = append(o.Line, s.point())
	}
	for at, heading := range steps(corners) {
		o.flaws += l.conflict(e, at, heading)
	}
	o.cost = price + o.flaws
	return o
}

// straight joins neighbours. Two arrows between them run side by side; a third must go round.
func (l *lattice) straight(edge int) (option, bool) {
	e := l.Edges[edge]
	from, to := l.slots[e.From], l.slots[e.To]
	var twins []int
	for i, other := range l.Edges {
		if other.From == e.From && other.To == e.To || other.From == e.To && other.To == e.From {
			twins = append(twins, i)
		}
	}
	nth := slices.Index(twins, edge)
	if from.distance(to) > 1 || nth > 1 {
		return option{}, false
	}
	heading, offset := to.sub(from), 0
	if len(twins) > 1 {
		offset = 2*nth - 1
	}
	o := l.through(e, 0, l.port(e.From, heading, offset), l.port(e.To, heading.mul(-1), offset))
	o.side, o.twinned = heading.turned().mul(offset), offset != 0
	return o, true
}

// loops leave a side of the box and come back to it.
func (l *lattice) loops(e Edge) (options []option) {
	for i, side := range []spot{{0, -1}, {0, 1}, {-1, 0}, {1, 0}} {
		for _, size := range []int{3, 9} { // the larger goes round an earlier loop and its label
			width, out := min(size/3+1, l.reach(side)), side.mul(size)
			from, to := l.port(e.From, side, -width), l.port(e.From, side, width)
			o := l.through(e, float64(3*i+4*size), from, from.add(out), to.add(out), to)
			o.side = side
			options = append(options, o)
		}
	}
	return options
}

// stubs are short arrows from or to the outside: births from the left or above, deaths downwards.
func (l *lattice) stubs(e Edge) (options []option) {
	box, order := e.From, []spot{{0, 1}, {1, 1}, {-1, 1}, {0, -1}, {1, -1}, {1, 0}, {-1, -1}, {-1, 0}}
	if e.From < 0 {
		box, order = e.To, []spot{{-1, 0}, {0, -1}, {-1, -1}, {-1, 1}, {0, 1}, {1, -1}, {1, 1}, {1, 0}}
	}
	for i, side := range order {
		length := stubLength
		if side.x != 0 && side.y != 0 {
			length--
		}
		corners := []spot{l.port(box, side, 0), l.port(box, side, 0).add(side.mul(length))}
		if e.From < 0 {
			slices.Reverse(corners)
		}
		o := l.through(e, 3*float64(i)+l.demand(box, side), corners...)
		o.side = side
		options = append(options, o)
	}
	return options
}

// demand is the cost of taking the top or bottom of a box that an arrow to another row will want.
func (l *lattice) demand(box int, side spot) float64 {
	for _, e := range l.Edges {
		if side.x == 0 && e.joinsBoxes() && (e.From == box || e.To == box) &&
			l.slots[box].heading(l.slots[e.From+e.To-box]).y == side.y {
			return 10
		}
	}
	return 0
}
