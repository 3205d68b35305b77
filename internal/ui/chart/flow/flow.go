// Package flow lays out boxes and the labelled arrows between them.
//
// Boxes go on a coarse grid, with the main chain along one row. Arrows are then
// routed one by one on a fine lattice, each avoiding what is already there. If
// the result is crowded, it is tried again with more room.
package flow

import (
	"cmp"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

// Graph is what is to be laid out.
type Graph struct {
	BoxSize  canvas.Point // the least that holds any box's text
	Infected []bool       // one for each box
	Edges    []Edge
}

// Edge is an arrow between two boxes, or between one and the outside, which is negative.
type Edge struct {
	From, To  int
	Infection bool
	Label     canvas.Point // its size
	Split     float64      // how far down the label a level arrow may pass through it; 0 if nowhere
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

func (e Edge) joinsBoxes() bool { return e.From >= 0 && e.To >= 0 && e.From != e.To }

// Arrange lays out a graph. Every edge must touch a box.
func Arrange(g Graph) Layout {
	if len(g.Infected) == 0 {
		return Layout{}
	}
	slots := place(g)
	attempts := 4
	if len(g.Edges) > 80 { // it will be a thicket whatever the room
		attempts = 1
	}
	var best Layout
	least := math.Inf(1)
	for room := range attempts {
		layout, flaws := newLattice(g, slots, room).routeAll()
		if cost := flaws + roomCost*float64(room); cost < least {
			best, least = layout, cost
		}
		if least <= roomCost*float64(room+1) {
			break
		}
	}
	return best
}

// routeAll draws the edges with the least choice first: straight ones between
// neighbours, then loops, births and deaths, then the rest from short to long.
func (l *lattice) routeAll() (layout Layout, flaws float64) {
	order := make([]int, len(l.Edges))
	for i := range order {
		order[i] = i
	}
	rank := func(i int) int {
		if e := l.Edges[i]; e.joinsBoxes() {
			return 2 * l.slots[e.From].distance(l.slots[e.To])
		}
		return 3
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })

	layout.Routes = make([]Route, len(l.Edges))
	for _, i := range order {
		best := option{cost: math.Inf(1)}
		for o := range l.options(i) {
			l.label(l.Edges[i], &o)
			if o.cost < best.cost {
				best = o
			}
		}
		l.occupy(i, best)
		layout.Routes[i] = best.Route
		flaws += best.flaws
	}
	for box := range l.slots {
		layout.Boxes = append(layout.Boxes, l.box(box))
	}
	return layout, flaws
}
