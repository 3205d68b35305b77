package flow

import (
	"container/heap"
	"math"
	"slices"
)

// A state of the search is a node and the side that one is heading for.
type state struct {
	at   spot
	side int // index of sides
}

// visit is the cheapest known way into a state.
type visit struct {
	round int32 // of the search that wrote it, so that nothing needs clearing
	from  int8  // the side headed for one step earlier; -1 at the start
	cost  float64
}

type candidate struct {
	state
	cost, estimate float64
}

// search is the memory of A*, and its queue.
type search struct {
	round  int32
	visits []visit
	queue  []candidate
}

func (s *search) Len() int           { return len(s.queue) }
func (s *search) Less(i, j int) bool { return s.queue[i].estimate < s.queue[j].estimate }
func (s *search) Swap(i, j int)      { s.queue[i], s.queue[j] = s.queue[j], s.queue[i] }
func (s *search) Push(c any)         { s.queue = append(s.queue, c.(candidate)) }
func (s *search) Pop() any {
	last := s.queue[len(s.queue)-1]
	s.queue = s.queue[:len(s.queue)-1]
	return last
}

func (l *lattice) visit(s state) *visit { return &l.search.visits[4*l.index(s.at)+s.side] }

// onTrack reports whether a state runs along an earlier arrow.
func (l *lattice) onTrack(s state) bool { return l.at(s.at).tracks[axis(sides()[s.side])].edge != nil }

// lead is how many nodes an arrow runs straight out of a box, or into one.
const lead = 2

// portCost prefers the middle of a side, and has back arrows pass above and skipping arrows below.
func (l *lattice) portCost(e Edge, box int, side spot, offset int, heading spot) float64 {
	cost := 1.4 * float64(abs(offset))
	if back := l.slots[e.To].x < l.slots[e.From].x; back && side.y > 0 || !back && side.y < 0 {
		cost += 0.5
	}
	for k := range lead {
		cost += l.stepCost(e, l.port(box, side, offset).add(side.mul(k)), heading)
	}
	return cost
}

// stepCost keeps an arrow a little off boxes and off arrows that run beside it.
func (l *lattice) stepCost(e Edge, at, heading spot) float64 {
	n, cost := l.at(at), 1+l.conflict(e, at, heading)
	if n.tracks[axis(heading)].edge != nil {
		return cost
	}
	cost += 0.15 // for not joining another
	if n.nearBox {
		cost += 0.5
	}
	for _, beside := range []spot{at.add(heading.turned()), at.sub(heading.turned())} {
		if l.at(beside).tracks[axis(heading)].edge != nil {
			cost += 1.5
		}
	}
	return cost
}

// route finds by A* the cheapest line of right angles that leaves by the given side.
// Only boxes are walls, so there always is one.
func (l *lattice) route(e Edge, leave spot) option {
	s, all := &l.search, sides()
	s.round, s.queue = s.round+1, s.queue[:0]
	if s.visits == nil {
		s.visits = make([]visit, 4*len(l.nodes))
	}
	offer := func(to state, from int, cost float64) {
		cost += l.stepCost(e, to.at, all[to.side])
		if v := l.visit(to); v.round != s.round || cost < v.cost {
			*v = visit{s.round, int8(from), cost}
			away := to.at.sub(l.centres[e.To])
			left := max(0, abs(away.x)-l.half.x-lead) + max(0, abs(away.y)-l.half.y-lead)
			heap.Push(s, candidate{to, cost, cost + float64(left)})
		}
	}
	for offset := -l.reach(leave); offset <= l.reach(leave); offset++ {
		start := l.port(e.From, leave, offset).add(leave.mul(lead))
		offer(state{start, slices.Index(all[:], leave)}, -1, l.portCost(e, e.From, leave, offset, leave))
	}
	ends := map[state]float64{}
	for i, heading := range all {
		side := heading.mul(-1)
		for offset := -l.reach(side); offset <= l.reach(side); offset++ {
			ends[state{l.port(e.To, side, offset).add(side.mul(lead)), i}] = l.portCost(e, e.To, side, offset, heading)
		}
	}

	var end state
	least := math.Inf(1)
	for s.Len() > 0 && s.queue[0].estimate < least {
		c := heap.Pop(s).(candidate)
		if c.cost > l.visit(c.state).cost {
			continue
		}
		if extra, ok := ends[c.state]; ok && c.cost+extra < least {
			end, least = c.state, c.cost+extra
		}
		for _, turn := range []int{0, 1, 3} {
			side := (c.side + turn) % 4
			next, cost := state{c.at.add(all[side]), side}, c.cost+bendCost*float64(turn%2)
			if !l.holds(next.at) || l.at(next.at).box {
				continue
			}
			if l.onTrack(c.state) && !l.onTrack(next) { // arrows that have joined must not part
				cost += clashCost
			}
			offer(next, c.side, cost)
		}
	}
	o := l.through(e, 0, l.corners(end)...)
	o.cost = least
	o.flaws += 2 * bendCost * float64(max(0, len(o.corners)-4))
	return o
}

// corners retraces the search from its end, and returns the line from port to port.
func (l *lattice) corners(end state) []spot {
	all := sides()
	corners := []spot{end.at.add(all[end.side].mul(lead))}
	for s := end; ; {
		from := int(l.visit(s).from)
		if from < 0 {
			corners = append(corners, s.at.sub(all[s.side].mul(lead)))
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
