package gillespie

import "math"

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
		t, outcome = s.events(t, min(stop, s.windowEnd))
		if outcome != Arrived {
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
		total, event := s.tree.sums[0], &s.coming[uint8(s.Events)]
		next, outcome := t+event.Wait/total, Arrived
		if s.timedWatch != nil {
			if at, due := s.firstDue(t, min(next, stop)); due {
				stop, outcome = at, Due
			}
		}
		if !(next < stop) || outcome == Due {
			event.Wait = max(event.Wait-total*(stop-t), 0)
			return stop, outcome
		}
		t = next
		if i := s.tree.draw(event.Choice); i >= 0 {
			if r := &s.reactions[i]; r.isPlain {
				r.effect.shift()
				outcome = r.effect.multiply()
				for _, branch := range r.effect.branches {
					s.tree.add(branch)
				}
			} else {
				outcome = s.fire(i, t)
			}
		}
		s.Events++
		if uint8(s.Events) == 0 {
			s.stream.Events(s.coming[:])
		}
		// To start afresh clears the rounding that sums gather; and a shorter window may have a bound.
		if uint16(s.Events) == 0 || !(s.tree.sums[0] <= math.MaxFloat64) {
			s.Restart()
			outcome = max(outcome, Paused)
		}
		if outcome != Arrived {
			return t, outcome
		}
	}
}

func (e *effect) shift() {
	for _, shift := range e.shifts {
		*shift.value += shift.by
	}
}

func (e *effect) multiply() (outcome Outcome) {
	for i := range e.products {
		p := &e.products[i]
		rate := *p.a * *p.b * *p.c
		if rate < 0 {
			if rate < rounding {
				outcome = BadRate
			}
			rate = 0
		}
		*p.leaf = rate
	}
	return outcome
}

// workBetweenPauses keeps a large model quick to interrupt.
const workBetweenPauses = 1 << 20

// fire makes any event, unless thinning rejects it.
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
	e := &r.effect
	if e.shifts == nil {
		e = s.effectOf(r)
	}
	e.shift()
	for _, n := range e.numbers {
		n.compute()
	}
	outcome := e.multiply()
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
	s.work += e.size()
	if s.work > workBetweenPauses {
		s.work, outcome = 0, max(outcome, Paused)
	}
	return outcome
}

func (s *Simulator) lookAt(t float64, numbers []*number) {
	*s.clock.value = t
	for _, n := range numbers {
		n.compute()
	}
}
