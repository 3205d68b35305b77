// Package flow lays out boxes and the labelled arrows between them.
//
// Placement (place.go) gives each box a slot: a column and a row of a coarse grid. A depth-first search
// removes the back edges, which leaves the graph acyclic. Its longest path, weighted towards the course
// of the disease, is the main chain, and goes along one row. Further chains are added greedily, each where
// its edges cost least. A sink, which is a dead end that most boxes lead to, goes under all the rest.
//
// Routing (candidates.go, astar.go) draws the edges one by one on a lattice, which is a fine grid of nodes.
// An edge leaves and enters boxes at ports, which are the nodes on their sides. It has a few candidate routes:
// a straight line between neighbours, a loop, a stub from or to the outside, or an orthogonal path found by A*.
// Each is given the best place for its label (label.go). The cheapest is kept, and is an obstacle to later edges.
//
// Crossings and overlaps are conflicts. If they cost too much, routing is tried again with wider spacing.
package flow

import (
	"cmp"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// Graph is what is to be laid out.
type Graph struct {
	BoxSize  canvas.Point // the smallest that holds any box's text
	Infected []bool       // one for each box
	Edges    []Edge
}

// Edge is an arrow between two boxes, or between one and the outside, which is negative.
type Edge struct {
	From, To  int
	Infection bool
	Label     canvas.Point // its size
	Split     float64      // how far down the label a horizontal arrow may pass through it; 0 if nowhere
}

// Layout is where everything goes.
type Layout struct {
	Boxes  []canvas.Rect
	Routes []Route // one for each edge
}

// Route is an arrow's corners, from tail to tip, and the place of its label.
type Route struct {
	Line      []canvas.Point
	Label     canvas.Rect
	Straddles bool // the line passes through the label, at its Split
}

// joinsBoxes reports whether e runs between two different boxes.
func (e Edge) joinsBoxes() bool { return e.From >= 0 && e.To >= 0 && e.From != e.To }

// otherEnd returns the box that e links to the given one, if there is any.
func (e Edge) otherEnd(box int) (other int, ok bool) {
	return e.From + e.To - box, e.joinsBoxes() && (e.From == box || e.To == box)
}

// Arrange lays out a graph. Every edge must touch a box.
func Arrange(g Graph) Layout {
	if len(g.Infected) == 0 {
		return Layout{}
	}
	slots := place(g)
	attempts := 4
	if len(g.Edges) > 80 { // wider spacing will not make so many edges readable
		attempts = 1
	}
	var best Layout
	bestCost := math.Inf(1)
	for spacing := range attempts {
		layout, conflictCost := newLattice(g, slots, spacing).routeAll()
		cost := conflictCost + spacingCost*float64(spacing)
		if cost < bestCost {
			best = layout
			bestCost = cost
		}
		if bestCost <= spacingCost*float64(spacing+1) { // wider spacing cannot do better
			break
		}
	}
	return best
}

// routeAll draws the edges with the least choice first: straight ones between
// neighbours, then loops, births and deaths, then the rest from short to long.
func (l *lattice) routeAll() (layout Layout, conflictCost float64) {
	order := make([]int, len(l.graph.Edges))
	for i := range order {
		order[i] = i
	}
	rank := func(i int) int {
		if e := l.graph.Edges[i]; e.joinsBoxes() {
			return 2 * l.slots[e.From].distance(l.slots[e.To])
		}
		return 3
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })

	layout.Routes = make([]Route, len(l.graph.Edges))
	for _, i := range order {
		best := candidate{cost: math.Inf(1)}
		for c := range l.candidates(i) {
			l.placeLabel(l.graph.Edges[i], &c)
			if c.cost < best.cost {
				best = c
			}
		}
		l.occupy(i, best)
		layout.Routes[i] = best.route
		conflictCost += best.conflictCost
	}
	for box := range l.slots {
		layout.Boxes = append(layout.Boxes, l.box(box))
	}
	return layout, conflictCost
}
