package flow

import (
	"iter"
	"math"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

const (
	pitch  = 7  // points between neighbouring nodes of the lattice
	border = 24 // nodes around the boxes
)

// What a layout pays, in steps of the lattice.
const (
	bendCost     = 5
	crossingCost = 20
	clashCost    = 80 // for each step through a label or along another arrow
	roomCost     = 22 // for spreading the boxes out once more
)

// node is what lies on one point of the lattice.
type node struct {
	box, nearBox, label bool
	tracks              [2]track // level and upright
}

// track is an arrow's passage through a node.
type track struct {
	edge    *Edge
	heading spot
}

func axis(heading spot) int { return abs(heading.y) }

// lattice is a layout in progress.
type lattice struct {
	Graph
	slots   []spot
	centres []spot
	half    spot // of a box's size
	size    spot
	nodes   []node
	labels  []canvas.Rect
	search  search
}

func nodesFor(length float64) int { return int(math.Ceil(length / pitch)) }

func (s spot) point() canvas.Point { return canvas.Pt(float64(s.x), float64(s.y)).Mul(pitch) }

// newLattice spaces the rows and columns to suit the labels between them, plus some room.
func newLattice(g Graph, slots []spot, room int) *lattice {
	l := &lattice{Graph: g, slots: slots}
	l.half = spot{max(4, nodesFor(g.BoxSize.X/2)) + (room+1)/2*2, max(3, nodesFor(g.BoxSize.Y/2))}
	columnGaps, rowGaps := map[int]int{}, map[int]int{} // before each
	for _, e := range g.Edges {
		if !e.joinsBoxes() {
			row := slots[max(e.From, e.To)].y
			for _, y := range []int{row, row + 1} {
				rowGaps[y] = max(rowGaps[y], stubLength+nodesFor(e.Label.Y)+5)
			}
			continue
		}
		from, to := slots[e.From], slots[e.To]
		if x := max(from.x, to.x); abs(from.x-to.x) == 1 {
			columnGaps[x] = max(columnGaps[x], nodesFor(e.Label.X)+3)
		}
		if y := max(from.y, to.y); from.y != to.y {
			rowGaps[y] = max(rowGaps[y], nodesFor(e.Label.Y)+5)
		}
	}
	offset := func(index, half int, gaps map[int]int) int {
		at := border + half
		for i := 1; i <= index; i++ {
			at += 2*half + max(8, gaps[i]) + room/2*4
		}
		return at
	}
	for _, slot := range slots {
		centre := spot{offset(slot.x, l.half.x, columnGaps), offset(slot.y, l.half.y, rowGaps)}
		l.centres = append(l.centres, centre)
		l.size = spot{max(l.size.x, centre.x+l.half.x+border), max(l.size.y, centre.y+l.half.y+border)}
	}
	l.nodes = make([]node, l.size.x*l.size.y)
	for box := range slots {
		for n := range l.within(l.box(box).Grow(pitch)) {
			n.box = true
		}
		for n := range l.within(l.box(box).Grow(2 * pitch)) {
			n.nearBox = true
		}
	}
	return l
}

func (l *lattice) box(i int) canvas.Rect {
	return canvas.Around(l.centres[i].point(), l.half.mul(2).point())
}

func (l *lattice) holds(s spot) bool {
	return s.x > 0 && s.y > 0 && s.x < l.size.x-1 && s.y < l.size.y-1
}
func (l *lattice) index(s spot) int { return s.y*l.size.x + s.x }
func (l *lattice) at(s spot) *node  { return &l.nodes[l.index(s)] }

// within yields the nodes in a rectangle or on its edge.
func (l *lattice) within(r canvas.Rect) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for y := nodesFor(r.Min.Y); float64(y)*pitch <= r.Max.Y; y++ {
			for x := nodesFor(r.Min.X); float64(x)*pitch <= r.Max.X; x++ {
				if s := (spot{x, y}); l.holds(s) && !yield(l.at(s)) {
					return
				}
			}
		}
	}
}

// steps yields each node of a line with the heading there; a corner comes twice.
func steps(corners []spot) iter.Seq2[spot, spot] {
	return func(yield func(at, heading spot) bool) {
		for i, to := range corners[1:] {
			heading := corners[i].heading(to)
			for s := corners[i]; s != to.add(heading); s = s.add(heading) {
				if !yield(s, heading) {
					return
				}
			}
		}
	}
}

// mayJoin reports whether e may run into another arrow and share its head, as the
// deaths from many boxes do. Anything else on one line could not be told apart.
func (e Edge) mayJoin(other *Edge) bool {
	return other.To == e.To && other.From != e.From && other.Infection == e.Infection &&
		e.joinsBoxes() && other.joinsBoxes()
}

// conflict returns the cost of what e would run into at a node.
func (l *lattice) conflict(e Edge, at, heading spot) float64 {
	n, cost := l.at(at), 0.0
	if n.label {
		cost += clashCost
	}
	along, across := n.tracks[axis(heading)], n.tracks[1-axis(heading)]
	switch {
	case along.edge != nil && (along.heading != heading || !e.mayJoin(along.edge)):
		cost += clashCost
	case along.edge == nil && across.edge != nil && e.mayJoin(across.edge):
		cost += bendCost / 2.0
	case along.edge == nil && across.edge != nil:
		cost += crossingCost
	}
	return cost
}

// occupy makes an edge's line and label obstacles to those that follow.
func (l *lattice) occupy(edge int, o option) {
	for at, heading := range steps(o.corners) {
		l.at(at).tracks[axis(heading)] = track{&l.Edges[edge], heading}
	}
	if o.Label.Size().X > 0 {
		l.labels = append(l.labels, o.Label)
		for n := range l.within(o.Label.Grow(clearance)) {
			n.label = true
		}
	}
}
