package flow

import (
	"math"
	"slices"
)

// vec is a place or a step, on the grid of boxes or on the lattice.
type vec struct{ x, y int }

func (v vec) add(w vec) vec      { return vec{v.x + w.x, v.y + w.y} }
func (v vec) sub(w vec) vec      { return vec{v.x - w.x, v.y - w.y} }
func (v vec) mul(k int) vec      { return vec{v.x * k, v.y * k} }
func (v vec) distance(w vec) int { return abs(v.x-w.x) + abs(v.y-w.y) }

// heading returns the step of one along each axis that leads from v towards w.
func (v vec) heading(w vec) vec {
	return vec{max(-1, min(w.x-v.x, 1)), max(-1, min(w.y-v.y, 1))}
}

func abs(n int) int { return max(n, -n) }

// placer puts one connected component of a graph on the grid, a chain at a time.
type placer struct {
	graph   Graph
	forward []Edge // the edges between boxes, less the back edges
	slots   map[int]vec
	taken   map[vec]bool
}

// place gives each box a column and a row. Components go one under another.
func place(g Graph) []vec {
	slots := make([]vec, len(g.Infected))
	done := make([]bool, len(g.Infected))
	top := 0
	forward := forwardEdges(g)
	for first := range slots {
		if done[first] {
			continue
		}
		p := placer{graph: g, forward: forward, slots: map[int]vec{}, taken: map[vec]bool{}}
		for unplaced := component(g, first); len(unplaced) > 0; {
			chain := p.bestChain(unplaced)
			p.put(chain, p.bestStart(chain))
			unplaced = slices.DeleteFunc(unplaced, func(box int) bool { return slices.Contains(chain, box) })
		}
		low, high := p.bounds()
		for box, slot := range p.slots {
			slots[box] = slot.sub(low).add(vec{0, top})
			done[box] = true
		}
		top += high.y - low.y + 1
	}
	return slots
}

// component returns the boxes of the connected component that holds first, in order.
func component(g Graph, first int) []int {
	boxes := []int{first}
	for i := 0; i < len(boxes); i++ {
		for _, e := range g.Edges {
			other, touches := e.otherEnd(boxes[i])
			if touches && !slices.Contains(boxes, other) {
				boxes = append(boxes, other)
			}
		}
	}
	slices.Sort(boxes)
	return boxes
}

// forwardEdges breaks cycles by a depth-first search that starts where infection does.
// It lists the edges out of a box before any edge into it, which is reverse topological order.
func forwardEdges(g Graph) []Edge {
	var forward []Edge
	seen := make([]bool, len(g.Infected))
	onStack := make([]bool, len(g.Infected))
	var visit func(box int)
	visit = func(box int) {
		if seen[box] {
			return
		}
		seen[box] = true
		onStack[box] = true
		for _, e := range g.Edges {
			if e.joinsBoxes() && e.From == box && !onStack[e.To] {
				visit(e.To)
				forward = append(forward, e)
			}
		}
		onStack[box] = false
	}
	if i := slices.IndexFunc(g.Edges, func(e Edge) bool { return e.Infection && e.joinsBoxes() }); i >= 0 {
		visit(g.Edges[i].From)
	}
	for box := range seen {
		visit(box)
	}
	return forward
}

// bestChain returns the longest path through the unplaced boxes, counting mostly the
// course of the disease: S, E, I, R is the main chain, and S, V, E, I, R is not.
// A sink is placed last, by itself.
func (p *placer) bestChain(unplaced []int) []int {
	isMainChain := len(p.slots) == 0 && slices.ContainsFunc(unplaced, func(box int) bool { return p.graph.Infected[box] })
	score := map[int]float64{} // of the best path from each box
	next := map[int]int{}      // the following box on that path
	for _, e := range p.forward {
		if !slices.Contains(unplaced, e.From) || !slices.Contains(unplaced, e.To) || p.graph.isSink(e.To) {
			continue
		}
		gain := 1.0
		if isMainChain && !p.graph.Infected[e.From] && !p.graph.Infected[e.To] {
			gain = 0.1
			if score[e.To] > 0.9 { // infection lies ahead, and can be reached without this step
				gain = -0.1
			}
		}
		if gain+score[e.To] > score[e.From] {
			score[e.From] = gain + score[e.To]
			next[e.From] = e.To
		}
	}
	startScore := func(box int) float64 {
		if isMainChain && !slices.ContainsFunc(p.forward, func(e Edge) bool { return e.To == box }) {
			return score[box] + 0.5 // the main chain begins where people do
		}
		return score[box]
	}
	start := unplaced[0]
	for _, box := range unplaced {
		if startScore(box) > startScore(start) || p.graph.isSink(start) {
			start = box
		}
	}
	chain := []int{start}
	for score[start] > 0 {
		start = next[start]
		chain = append(chain, start)
	}
	return chain
}

// isSink reports whether a box is a dead end that more than half of many boxes lead to.
func (g Graph) isSink(box int) bool {
	leaves := slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.From == box })
	return !leaves && g.fanIn(box) > max(3, len(g.Infected)/2)
}

// fanIn counts the arrows into a box from other boxes.
func (g Graph) fanIn(box int) int {
	n := 0
	for _, e := range g.Edges {
		if e.To == box && e.joinsBoxes() {
			n++
		}
	}
	return n
}

// bestStart tries the chain in every free stretch of a row, in or next to the grid so far.
func (p *placer) bestStart(chain []int) (best vec) {
	if len(p.slots) == 0 {
		return best
	}
	low, high := p.bounds()
	bestCost := math.Inf(1)
	top := low.y - 1
	if p.graph.isSink(chain[0]) { // under everything, so that its arrows all fall onto one line
		top = high.y + 1
	}
	for y := top; y <= high.y+1; y++ {
		for x := low.x - len(chain); x <= high.x+1; x++ {
			start := vec{x, y}
			if p.boxesBetween(vec{x - 1, y}, vec{x + len(chain), y}) > 0 {
				continue
			}
			p.put(chain, start)
			cost := p.edgeCost() + 0.3*float64(max(0, low.x-x)+max(0, x+len(chain)-1-high.x))
			if y < 0 {
				cost += 0.1 // branches hang below, other things being equal
			}
			if cost < bestCost {
				best = start
				bestCost = cost
			}
			for _, box := range chain {
				delete(p.taken, p.slots[box])
				delete(p.slots, box)
			}
		}
	}
	return best
}

func (p *placer) put(chain []int, start vec) {
	for i, box := range chain {
		slot := start.add(vec{i, 0})
		p.slots[box] = slot
		p.taken[slot] = true
	}
}

// edgeCost estimates how long, bent, backward and obstructed the arrows between placed boxes will be.
func (p *placer) edgeCost() float64 {
	total := 0
	for _, e := range p.forward {
		from, hasFrom := p.slots[e.From]
		to, hasTo := p.slots[e.To]
		if !hasFrom || !hasTo {
			continue
		}
		total += 2 * from.distance(to)
		if to.x < from.x {
			total++
		}
		if from.x == to.x || from.y == to.y {
			total += 4 * min(1, p.boxesBetween(from, to))
			continue
		}
		// One bend is enough if either way round the corner is clear; two if not.
		isClear := func(corner vec) bool {
			return !p.taken[corner] && p.boxesBetween(from, corner)+p.boxesBetween(corner, to) == 0
		}
		total++
		if !isClear(vec{from.x, to.y}) && !isClear(vec{to.x, from.y}) {
			total += 2
		}
	}
	return float64(total) / 2
}

// boxesBetween counts the boxes strictly between two slots of a row or a column.
func (p *placer) boxesBetween(from, to vec) int {
	n := 0
	step := from.heading(to)
	for s := from.add(step); s != to; s = s.add(step) {
		if p.taken[s] {
			n++
		}
	}
	return n
}

// bounds returns the corners of the slots so far, which include the origin.
func (p *placer) bounds() (low, high vec) {
	for s := range p.taken {
		low = vec{min(low.x, s.x), min(low.y, s.y)}
		high = vec{max(high.x, s.x), max(high.y, s.y)}
	}
	return low, high
}
