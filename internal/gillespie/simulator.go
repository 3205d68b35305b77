// Package gillespie simulates a system one event at a time, exactly: by the
// direct method (Gillespie 1977), and where rates change with time by thinning
// events drawn at a bound on those rates (Lewis and Shedler 1979).
package gillespie

import (
	"errors"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/chance"
	"github.com/kermack/kermack/internal/expr"
	"github.com/kermack/kermack/internal/model"
	"github.com/kermack/kermack/internal/simd"
	"github.com/kermack/kermack/internal/system"
)

// MaxSize limits the numbers of a model, taken cell by cell, and their links.
const MaxSize = 10_000_000

var errTooLarge = errors.New("the model is too large for gillespie: use binomial")

// Simulator holds one run's rates. It is for one goroutine.
type Simulator struct {
	graph
	reactions  []reaction
	tree       tree
	remembered int

	clock                  *number
	conditions, timedWatch []*number
	timed                  bool

	stream    *chance.Stream
	patience  float64 // how much of the total rate, over time, must pass before the next event
	windowEnd float64
	// Events counts those of this run.
	Events int
}

// New prepares a system whose counts are in state. slow gives the memory that
// holds a graph which changes only between segments.
func New(sys *system.System, state []float64, slow func(*expr.Node) []float64) (s *Simulator, err error) {
	defer func() {
		if fault := recover(); fault == any(errTooLarge) {
			err = errTooLarge
		} else if fault != nil {
			panic(fault)
		}
	}()
	s = &Simulator{graph: graph{cells: map[*expr.Node][]*number{}, slow: slow}}
	s.clock = &number{value: new(float64), low: new(float64), high: new(float64), timed: true}
	s.cells[model.T], s.cells[model.CurveT] = []*number{s.clock}, []*number{s.clock}
	var counts []*number
	for _, input := range sys.Vector() {
		for range input.Size {
			counts = append(counts, given(&state[len(counts)]))
			counts[len(counts)-1].counted = true
		}
		s.cells[input] = counts[len(counts)-input.Size:]
	}
	for _, state := range sys.States {
		s.cells[state.Share] = s.split(expr.Fill(1, state.Share.Size))
	}
	for k, t := range sys.Transitions {
		s.addReactions(t, s.split(sys.Plain.Rates[k].Node), counts)
	}
	for _, t := range sys.Triggers {
		s.conditions = append(s.conditions, s.split(t.Flip.Node)...)
	}
	for _, condition := range s.conditions {
		condition.watched = true
	}
	s.tree, s.timedWatch = newTree(len(s.reactions)), timedPart(s.conditions...)
	s.timed = slices.ContainsFunc(s.numbers, func(n *number) bool { return n.timed }) || slices.ContainsFunc(s.reactions, func(r reaction) bool { return r.rate.timed })
	return s, nil
}

func (s *Simulator) addReactions(t system.Transition, rates, counts []*number) {
	count := func(end system.End, i int) *number {
		if end.Cell(i) < 0 {
			return nil
		}
		return counts[end.Cell(i)]
	}
	for i, rate := range rates {
		r := reaction{rate: rate, from: count(t.From, i), to: count(t.To, i)}
		if totals := s.cells[t.Flow.Total]; t.Counts && totals != nil {
			r.total = totals[i%len(totals)]
		}
		if r.from != nil && !t.From.State.Proportional {
			r.rate = s.apply(simd.Select, r.from, rate, r.from) // nobody leaves an empty cell
		}
		r.rate.rateOf, r.timed = append(r.rate.rateOf, len(s.reactions)), timedPart(r.rate)
		s.reactions = append(s.reactions, r)
	}
}

// Reset begins a run.
func (s *Simulator) Reset(stream *chance.Stream) {
	s.stream, s.patience, s.Events = stream, stream.Exponential(), 0
}

// Restart says that the counts or the slow values have been changed.
func (s *Simulator) Restart() { s.windowEnd = math.Inf(-1) }

// Rate is the total rate of events, or a bound on it.
func (s *Simulator) Rate() float64 { return s.tree.sums[0] }

// Outcome says why Advance returned.
type Outcome int

// The outcomes.
const (
	Arrived Outcome = iota // at the time asked for
	Paused                 // after many events, so that the caller can look up
	Due                    // a when rule's condition holds
	BadRate                // a rate is negative or has no finite value
)

// Advance makes events from t until stop, within a segment that lasts until
// segmentEnd. Where it stops does not change what happens.
func (s *Simulator) Advance(t, stop, segmentEnd float64) (float64, Outcome) {
	for t < stop {
		if t >= s.windowEnd && !s.openWindow(t, segmentEnd) {
			return t, BadRate
		}
		var outcome Outcome
		if t, outcome = s.events(t, min(stop, s.windowEnd)); outcome != Arrived {
			return t, outcome
		}
	}
	return t, Arrived
}

// openWindow computes everything afresh, with bounds for the next day, or for less if that has none.
func (s *Simulator) openWindow(t, segmentEnd float64) bool {
	s.windowEnd = segmentEnd
	if s.timed {
		s.windowEnd = min(segmentEnd, math.Floor(t)+1)
	}
	for {
		*s.clock.value, *s.clock.low, *s.clock.high = t, t, s.windowEnd
		for _, n := range s.numbers {
			n.compute()
		}
		sound := true
		for i := range s.reactions {
			sound = s.setLeaf(i) && sound
		}
		for branch := s.tree.firstLeaf - 1; branch >= 0; branch-- {
			s.tree.add(branch)
		}
		shorter := t + (s.windowEnd-t)/2
		if s.Rate() <= math.MaxFloat64 || !sound || !s.timed || !(shorter > t && shorter < s.windowEnd) {
			return sound && s.Rate() <= math.MaxFloat64
		}
		s.windowEnd = shorter
	}
}

// rounding is how far below 0 a rate may be, and still mean 0.
const rounding = -1e-9

func (s *Simulator) setLeaf(i int) (sound bool) {
	rate := s.reactions[i].rate
	*s.tree.leaf(i) = max(*rate.high, 0)
	return *rate.value >= rounding
}

func (s *Simulator) events(t, stop float64) (float64, Outcome) {
	for {
		total := s.tree.sums[0]
		next := t + s.patience/total
		if s.timedWatch != nil {
			if at, due := s.firstDue(t, min(next, stop)); due {
				s.patience = max(s.patience-total*(at-t), 0)
				return at, Due
			}
		}
		if !(next < stop) {
			s.patience = max(s.patience-total*(stop-t), 0)
			return stop, Arrived
		}
		t, s.patience = next, s.stream.Exponential()
		if i := s.tree.draw(total * s.stream.Uniform()); i >= 0 {
			if outcome := s.fire(i, t); outcome != Arrived {
				return t, outcome
			}
		}
		if s.Events++; s.Events%(1<<16) == 0 {
			s.Restart() // which also clears the rounding that sums have gathered
			return t, Paused
		}
		if !(s.tree.sums[0] <= math.MaxFloat64) { // a shorter window may have a bound
			s.Restart()
			return t, Paused
		}
	}
}

func (s *Simulator) fire(i int, t float64) Outcome {
	r := &s.reactions[i]
	if r.rate.timed {
		s.lookAt(t, r.timed)
		if !(*r.rate.value >= rounding) {
			return BadRate
		}
		if *s.tree.leaf(i)*s.stream.Uniform() >= *r.rate.value {
			return Arrived
		}
	}
	e, outcome := r.effect, Arrived
	if e == nil {
		e = s.effectOf(r)
	}
	for _, shift := range e.shifts {
		*shift.value += shift.by
	}
	for _, n := range e.numbers {
		n.compute()
	}
	for _, p := range e.products {
		rate := *p.a * *p.b * *p.c
		if rate < 0 {
			if rate < rounding {
				outcome = BadRate
			}
			rate = 0
		}
		*p.leaf = rate
	}
	for _, i := range e.rates {
		if !s.setLeaf(i) && !s.reactions[i].rate.timed { // a timed one is checked at its own time
			outcome = BadRate
		}
	}
	for _, branch := range e.branches {
		s.tree.add(branch)
	}
	if e.watched != nil && outcome == Arrived && s.isDue(t, e.watched) {
		return Due
	}
	return outcome
}

func (s *Simulator) lookAt(t float64, numbers []*number) {
	*s.clock.value = t
	for _, n := range numbers {
		n.compute()
	}
}

func (s *Simulator) isDue(t float64, conditions []*number) bool {
	s.lookAt(t, s.timedWatch)
	return slices.ContainsFunc(conditions, func(n *number) bool { return *n.value != 0 })
}

// firstDue finds when time alone makes a condition hold, between two events.
func (s *Simulator) firstDue(before, after float64) (at float64, due bool) {
	if !s.isDue(after, s.conditions) {
		return 0, false
	}
	for middle := (before + after) / 2; before < middle && middle < after; middle = (before + after) / 2 {
		if s.isDue(middle, s.conditions) {
			after = middle
		} else {
			before = middle
		}
	}
	return after, true
}
