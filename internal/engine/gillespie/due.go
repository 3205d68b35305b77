package gillespie

import "slices"

// isDue reports whether any of some conditions of when rules holds at t.
func (s *Simulator) isDue(t float64, conditions []*number) bool {
	s.lookAt(t, s.timedWatch)
	return slices.ContainsFunc(conditions, func(n *number) bool { return *n.value != 0 })
}

// mayBeDue reports whether the bounds leave room for a condition to hold.
func (s *Simulator) mayBeDue() bool {
	return slices.ContainsFunc(s.conditions, func(n *number) bool { return *n.low != 0 || *n.high != 0 })
}

// firstDue finds when time alone makes a condition hold, between two events. It
// halves the stretch, and drops each part in which the bounds rule that out.
func (s *Simulator) firstDue(before, after float64) (at float64, due bool) {
	if !s.mayBeDue() {
		return 0, false
	}
	effort := 2000 // for bounds can be too wide ever to settle it
	var search func(before, after float64) (float64, bool)
	search = func(before, after float64) (float64, bool) {
		*s.clock.low, *s.clock.high = before, after
		dueAfter, middle := s.isDue(after, s.conditions), before+(after-before)/2
		effort--
		if !s.mayBeDue() || middle <= before || middle >= after || effort < 0 {
			return after, dueAfter
		}
		if at, due := search(before, middle); due {
			return at, true
		}
		return search(middle, after)
	}
	low, high := *s.clock.low, *s.clock.high
	at, due = search(before, after)
	*s.clock.low, *s.clock.high = low, high // the rates share these numbers, and need their bounds for the whole window
	s.lookAt(before, s.timedWatch)
	return at, due
}
