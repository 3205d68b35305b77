package flow

import (
	"math"
	"slices"
)

// spot is a place or a step, on the grid of boxes or on the lattice.
type spot struct{ x, y int }

func (s spot) add(t spot) spot     { return spot{s.x + t.x, s.y + t.y} }
func (s spot) sub(t spot) spot     { return spot{s.x - t.x, s.y - t.y} }
func (s spot) mul(k int) spot      { return spot{s.x * k, s.y * k} }
func (s spot) distance(t spot) int { return abs(s.x-t.x) + abs(s.y-t.y) }

// heading returns the step of one along each axis that leads from s towards t.
func (s spot) heading(t spot) spot {
	return spot{max(-1, min(t.x-s.x, 1)), max(-1, min(t.y-s.y, 1))}
}

func abs(n int) int { return max(n, -n) }

// placer puts one connected part of a graph on the grid, a chain at a time.
type placer struct {
	Graph
	forward []Edge // the edges between boxes, less those that close a cycle
	slots   map[int]spot
	taken   map[spot]bool
}

// place gives each box a column and a row. Unconnected parts go one under another.
func place(g Graph) []spot {
	slots, done, top := make([]spot, len(g.Infected)), make([]bool, len(g.Infected)), 0
	forward := forwardEdges(g)
	for first := range slots {
		if done[first] {
			continue
		}
		p := placer{g, forward, map[int]spot{}, map[spot]bool{}}
		for waiting := connected(g, first); len(waiting) > 0; {
			chain := p.bestChain(waiting)
			p.put(chain, p.bestStart(chain))
			waiting = slices.DeleteFunc(waiting, func(box int) bool { return slices.Contains(chain, box) })
		}
		low, high := p.bounds()
		for box, slot := range p.slots {
			slots[box], done[box] = slot.sub(low).add(spot{0, top}), true
		}
		top += high.y - low.y + 1
	}
	return slots
}

// connected returns, in order, the boxes that edges link to the first.
func connected(g Graph, first int) []int {
	boxes := []int{first}
	for i := 0; i < len(boxes); i++ {
		for _, e := range g.Edges {
			touches := e.joinsBoxes() && (e.From == boxes[i] || e.To == boxes[i])
			if other := e.From + e.To - boxes[i]; touches && !slices.Contains(boxes, other) {
				boxes = append(boxes, other)
			}
		}
	}
	slices.Sort(boxes)
	return boxes
}

// forwardEdges breaks cycles by a depth-first search that starts where infection does.
// It lists the edges out of a box before any edge into it.
func forwardEdges(g Graph) []Edge {
	var forward []Edge
	seen, open := make([]bool, len(g.Infected)), make([]bool, len(g.Infected))
	var visit func(box int)
	visit = func(box int) {
		if seen[box] {
			return
		}
		seen[box], open[box] = true, true
		for _, e := range g.Edges {
			if e.joinsBoxes() && e.From == box && !open[e.To] {
				visit(e.To)
				forward = append(forward, e)
			}
		}
		open[box] = false
	}
	if i := slices.IndexFunc(g.Edges, func(e Edge) bool { return e.Infection && e.joinsBoxes() }); i >= 0 {
		visit(g.Edges[i].From)
	}
	for box := range seen {
		visit(box)
	}
	return forward
}

// bestChain returns the longest path through the waiting boxes, counting mostly the
// course of the disease: S, E, I, R is the main chain, and S, V, E, I, R is not.
// A drain is placed last, by itself.
func (p *placer) bestChain(waiting []int) []int {
	detours := len(p.slots) == 0 && slices.ContainsFunc(waiting, func(box int) bool { return p.Infected[box] })
	score, next := map[int]float64{}, map[int]int{}
	for _, e := range p.forward {
		if !slices.Contains(waiting, e.From) || !slices.Contains(waiting, e.To) || p.isDrain(e.To) {
			continue
		}
		gain := 1.0
		if detours && !p.Infected[e.From] && !p.Infected[e.To] {
			gain = 0.1
			if score[e.To] > 0.9 { // infection lies ahead, and can be reached without this step
				gain = -0.1
			}
		}
		if gain+score[e.To] > score[e.From] {
			score[e.From], next[e.From] = gain+score[e.To], e.To
		}
	}
	merit := func(box int) float64 {
		if detours && !slices.ContainsFunc(p.forward, func(e Edge) bool { return e.To == box }) {
			return score[box] + 0.5 // the main chain begins where people do
		}
		return score[box]
	}
	start := waiting[0]
	for _, box := range waiting {
		if merit(box) > merit(start) || p.isDrain(start) {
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

// isDrain reports whether a box is a dead end that more than half of many boxes lead to.
func (g Graph) isDrain(box int) bool {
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
func (p *placer) bestStart(chain []int) (best spot) {
	if len(p.slots) == 0 {
		return best
	}
	low, high := p.bounds()
	least := math.Inf(1)
	top := low.y - 1
	if p.isDrain(chain[0]) { // under everything, so that its arrows all fall onto one line
		top = high.y + 1
	}
	for y := top; y <= high.y+1; y++ {
		for x := low.x - len(chain); x <= high.x+1; x++ {
			start := spot{x, y}
			if p.boxesBetween(spot{x - 1, y}, spot{x + len(chain), y}) > 0 {
				continue
			}
			p.put(chain, start)
			cost := p.tangle() + 0.3*float64(max(0, low.x-x)+max(0, x+len(chain)-1-high.x))
			if y < 0 {
				cost += 0.1 // branches hang below, other things being equal
			}
			if cost < least {
				best, least = start, cost
			}
			for _, box := range chain {
				delete(p.taken, p.slots[box])
				delete(p.slots, box)
			}
		}
	}
	return best
}

func (p *placer) put(chain []int, start spot) {
	for i, box := range chain {
		slot := start.add(spot{i, 0})
		p.slots[box], p.taken[slot] = slot, true
	}
}

// tangle estimates how long, bent, backward and obstructed the arrows between placed boxes will be.
func (p *placer) tangle() float64 {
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
		clear := func(corner spot) bool {
			return !p.taken[corner] && p.boxesBetween(from, corner)+p.boxesBetween(corner, to) == 0
		}
		total++
		if !clear(spot{from.x, to.y}) && !clear(spot{to.x, from.y}) {
			total += 2
		}
	}
	return float64(total) / 2
}

// boxesBetween counts the boxes strictly between two slots of a row or a column.
func (p *placer) boxesBetween(from, to spot) int {
	n, step := 0, from.heading(to)
	for s := from.add(step); s != to; s = s.add(step) {
		if p.taken[s] {
			n++
		}
	}
	return n
}

// bounds returns the corners of the slots so far, which include the origin.
func (p *placer) bounds() (low, high spot) {
	for s := range p.taken {
		low, high = spot{min(low.x, s.x), min(low.y, s.y)}, spot{max(high.x, s.x), max(high.y, s.y)}
	}
	return low, high
}
