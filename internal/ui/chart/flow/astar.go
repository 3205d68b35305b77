package flow

import (
	"container/heap"
	"math"
	"slices"
)

// A state of the search is a node and the direction of travel there.
type state struct {
	at   vec
	side int // index of sides
}

// visit is the cheapest known way into a state.
type visit struct {
	generation int32 // of the search that wrote it, so that nothing needs clearing
	from       int8  // the side of the state before; -1 at the start
	cost       float64
}

// A queueItem is a state that waits to be expanded.
type queueItem struct {
	state    state
	cost     float64 // from the start
	estimate float64 // cost, and the heuristic for the rest
}

// aStar is the memory of the A* search, which is reused from edge to edge. It implements heap.Interface on its queue.
type aStar struct {
	generation int32
	visits     []visit
	queue      []queueItem
}

func (s *aStar) Len() int           { return len(s.queue) }
func (s *aStar) Less(i, j int) bool { return s.queue[i].estimate < s.queue[j].estimate }
func (s *aStar) Swap(i, j int)      { s.queue[i], s.queue[j] = s.queue[j], s.queue[i] }
func (s *aStar) Push(c any)         { s.queue = append(s.queue, c.(queueItem)) }
func (s *aStar) Pop() any {
	last := s.queue[len(s.queue)-1]
	s.queue = s.queue[:len(s.queue)-1]
	return last
}

func (l *lattice) visit(s state) *visit { return &l.search.visits[4*l.index(s.at)+s.side] }

// onTrack reports whether a state runs along an earlier arrow.
func (l *lattice) onTrack(s state) bool { return l.at(s.at).tracks[axis(sides()[s.side])].edge != nil }

// leadLength is how many nodes an arrow runs straight out of a box, or into one.
const leadLength = 2

// portCost prefers the middle of a side, and has back arrows pass above and skipping arrows below.
func (l *lattice) portCost(e Edge, box int, side vec, offset int, heading vec) float64 {
	cost := 1.4 * float64(abs(offset))
	back := l.slots[e.To].x < l.slots[e.From].x
	if back && side.y > 0 || !back && side.y < 0 {
		cost += 0.5
	}
	for k := range leadLength {
		cost += l.stepCost(e, l.port(box, side, offset).add(side.mul(k)), heading)
	}
	return cost
}

// stepCost keeps an arrow a little off boxes and off arrows that run beside it.
func (l *lattice) stepCost(e Edge, at, heading vec) float64 {
	n := l.at(at)
	cost := 1 + l.conflictCost(e, at, heading)
	if n.tracks[axis(heading)].edge != nil {
		return cost
	}
	cost += 0.15 // for not joining another
	if n.nearBox {
		cost += 0.5
	}
	for _, beside := range []vec{at.add(heading.perpendicular()), at.sub(heading.perpendicular())} {
		if l.at(beside).tracks[axis(heading)].edge != nil {
			cost += 1.5
		}
	}
	return cost
}

// aStarRoute finds the cheapest orthogonal path that leaves by the given side, by A* search with the Manhattan
// distance to the target box as its heuristic. Only boxes are impassable, so there always is a path.
func (l *lattice) aStarRoute(e Edge, leave vec) candidate {
	s := &l.search
	all := sides()
	s.generation++
	s.queue = s.queue[:0]
	if s.visits == nil {
		s.visits = make([]visit, 4*len(l.nodes))
	}
	relax := func(to state, from int, cost float64) {
		cost += l.stepCost(e, to.at, all[to.side])
		if v := l.visit(to); v.generation != s.generation || cost < v.cost {
			*v = visit{s.generation, int8(from), cost}
			away := to.at.sub(l.centres[e.To])
			heuristic := max(0, abs(away.x)-l.halfBox.x-leadLength) + max(0, abs(away.y)-l.halfBox.y-leadLength)
			heap.Push(s, queueItem{to, cost, cost + float64(heuristic)})
		}
	}
	for offset := -l.maxPortOffset(leave); offset <= l.maxPortOffset(leave); offset++ {
		start := l.port(e.From, leave, offset).add(leave.mul(leadLength))
		relax(state{start, slices.Index(all[:], leave)}, -1, l.portCost(e, e.From, leave, offset, leave))
	}
	goals := map[state]float64{} // with the cost of entering the box from each
	for i, heading := range all {
		side := heading.mul(-1)
		for offset := -l.maxPortOffset(side); offset <= l.maxPortOffset(side); offset++ {
			goals[state{l.port(e.To, side, offset).add(side.mul(leadLength)), i}] = l.portCost(e, e.To, side, offset, heading)
		}
	}

	var end state
	bestCost := math.Inf(1)
	for s.Len() > 0 && s.queue[0].estimate < bestCost {
		item := heap.Pop(s).(queueItem)
		if item.cost > l.visit(item.state).cost {
			continue
		}
		if extra, ok := goals[item.state]; ok && item.cost+extra < bestCost {
			end = item.state
			bestCost = item.cost + extra
		}
		for _, turn := range []int{0, 1, 3} { // straight on, right or left
			side := (item.state.side + turn) % 4
			next := state{item.state.at.add(all[side]), side}
			cost := item.cost + bendCost*float64(turn%2)
			if !l.contains(next.at) || l.at(next.at).box {
				continue
			}
			if l.onTrack(item.state) && !l.onTrack(next) { // arrows that have joined must not part
				cost += clashCost
			}
			relax(next, item.state.side, cost)
		}
	}
	c := l.candidateThrough(e, 0, l.backtrack(end)...)
	c.cost = bestCost
	c.conflictCost += 2 * bendCost * float64(max(0, len(c.corners)-4))
	return c
}

// backtrack retraces the search from its end, and returns the line from port to port.
func (l *lattice) backtrack(end state) []vec {
	all := sides()
	corners := []vec{end.at.add(all[end.side].mul(leadLength))}
	for s := end; ; {
		from := int(l.visit(s).from)
		if from < 0 {
			corners = append(corners, s.at.sub(all[s.side].mul(leadLength)))
			slices.Reverse(corners)
			return corners
		}
		previous := state{s.at.sub(all[s.side]), from}
		if from != s.side {
			corners = append(corners, previous.at)
		}
		s = previous
	}
}
