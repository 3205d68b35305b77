package gillespie

import (
	"math"
	"slices"
)

// isDue reports whether a value of a condition calls for the timeline. An undefined one does, so that it is reported.
func (n *scalar) isDue(value float64) bool {
	return value != 0 && (!n.isOptional || !math.IsNaN(value))
}

// anyHolds reports whether any of some conditions of when rules holds at t.
func (s *Simulator) anyHolds(t float64, conditions []*scalar) bool {
	s.computeAt(t, s.timedConditions)
	return slices.ContainsFunc(conditions, func(n *scalar) bool { return n.isDue(*n.value) })
}

// anyMayHold reports whether the bounds allow a condition to hold within the clock's interval.
func (s *Simulator) anyMayHold() bool {
	return slices.ContainsFunc(s.conditions, func(n *scalar) bool { return n.isDue(*n.low) || n.isDue(*n.high) })
}

// locateTrigger finds the first moment between two events at which time alone makes a condition hold.
// It bisects the interval, and drops each part in which the bounds rule that out.
func (s *Simulator) locateTrigger(before, after float64) (at float64, found bool) {
	if !s.anyMayHold() {
		return 0, false
	}
	budget := 2000 // of intervals, since the bounds may be too wide ever to decide
	var search func(before, after float64) (float64, bool)
	search = func(before, after float64) (float64, bool) {
		*s.clock.low, *s.clock.high = before, after
		holdsAfter := s.anyHolds(after, s.conditions)
		middle := before + (after-before)/2
		budget--
		if !s.anyMayHold() || middle <= before || middle >= after || budget < 0 {
			return after, holdsAfter
		}
		if at, found := search(before, middle); found {
			return at, true
		}
		return search(middle, after)
	}
	low, high := *s.clock.low, *s.clock.high
	at, found = search(before, after)
	// The propensities share these scalars, and need their bounds over the whole window.
	*s.clock.low, *s.clock.high = low, high
	s.computeAt(before, s.timedConditions)
	return at, found
}
