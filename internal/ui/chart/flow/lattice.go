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

// The costs of a layout, in units of one step along the lattice.
const (
	bendCost     = 5
	crossingCost = 20
	clashCost    = 80 // for each step through a label or along another arrow
	spacingCost  = 22 // for spreading the boxes out once more
)

// node is what lies on one point of the lattice.
type node struct {
	box, nearBox, label bool     // it is in a box, within two steps of one, or under a label
	tracks              [2]track // horizontal and vertical, indexed by axis
}

// track is an arrow's passage through a node.
type track struct {
	edge    *Edge
	heading vec
}

// axis returns 0 for a horizontal heading and 1 for a vertical one.
func axis(heading vec) int { return abs(heading.y) }

// lattice is a layout in progress.
type lattice struct {
	graph   Graph
	slots   []vec // of each box, on the coarse grid
	centres []vec // of each box, on the lattice
	halfBox vec   // half the size of a box
	size    vec
	nodes   []node        // row by row
	labels  []canvas.Rect // placed so far
	search  aStar
}

// nodesFor converts a length in points to steps of the lattice, rounding up.
func nodesFor(length float64) int { return int(math.Ceil(length / pitch)) }

func (v vec) point() canvas.Point { return canvas.Pt(float64(v.x), float64(v.y)).Mul(pitch) }

// newLattice spaces the rows and columns to suit the labels between them. Each rise in
// spacing widens the boxes or the gaps, in turn.
func newLattice(g Graph, slots []vec, spacing int) *lattice {
	l := &lattice{graph: g, slots: slots}
	l.halfBox = vec{max(4, nodesFor(g.BoxSize.X/2)) + (spacing+1)/2*2, max(3, nodesFor(g.BoxSize.Y/2))}
	columnGaps := map[int]int{} // before each
	rowGaps := map[int]int{}    // before each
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
			at += 2*half + max(8, gaps[i]) + spacing/2*4
		}
		return at
	}
	for _, slot := range slots {
		centre := vec{offset(slot.x, l.halfBox.x, columnGaps), offset(slot.y, l.halfBox.y, rowGaps)}
		l.centres = append(l.centres, centre)
		l.size = vec{max(l.size.x, centre.x+l.halfBox.x+border), max(l.size.y, centre.y+l.halfBox.y+border)}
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
	return canvas.Around(l.centres[i].point(), l.halfBox.mul(2).point())
}

// contains reports whether a node is inside the lattice, and not on its rim.
func (l *lattice) contains(s vec) bool {
	return s.x > 0 && s.y > 0 && s.x < l.size.x-1 && s.y < l.size.y-1
}
func (l *lattice) index(s vec) int { return s.y*l.size.x + s.x }
func (l *lattice) at(s vec) *node  { return &l.nodes[l.index(s)] }

// within yields the nodes in a rectangle or on its edge.
func (l *lattice) within(r canvas.Rect) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for y := nodesFor(r.Min.Y); float64(y)*pitch <= r.Max.Y; y++ {
			for x := nodesFor(r.Min.X); float64(x)*pitch <= r.Max.X; x++ {
				if s := (vec{x, y}); l.contains(s) && !yield(l.at(s)) {
					return
				}
			}
		}
	}
}

// steps yields each node of a line with the heading there; a corner comes twice.
func steps(corners []vec) iter.Seq2[vec, vec] {
	return func(yield func(at, heading vec) bool) {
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

// conflictCost returns the cost of what e would run into at a node.
func (l *lattice) conflictCost(e Edge, at, heading vec) float64 {
	n := l.at(at)
	cost := 0.0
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
func (l *lattice) occupy(edge int, c candidate) {
	for at, heading := range steps(c.corners) {
		l.at(at).tracks[axis(heading)] = track{&l.graph.Edges[edge], heading}
	}
	if c.route.Label.Size().X > 0 {
		l.labels = append(l.labels, c.route.Label)
		for n := range l.within(c.route.Label.Grow(clearance)) {
			n.label = true
		}
	}
}
