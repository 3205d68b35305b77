package simd

import (
	"math"
	"unsafe"
)

// Extremes finds a least and a greatest value.
type Extremes struct {
	instruction
	found [5]float64 // least, greatest, 0 unless a value is not finite; the kernel's constants
}

// Extremes binds a search of x, which may be empty.
func (s *Set) Extremes(x []float64) *Extremes {
	e := new(Extremes)
	e.instruction = instruction{s.extremes, operands{dst: &e.found[0], a: unsafe.SliceData(x), n: len(x)}}
	return e
}

// StepExtremes binds what judges a solver's step: the least value after it, and
// the greatest of |errors| / (absolute + relative × max(before, after)).
func (s *Set) StepExtremes(errors, before, after []float64, absolute, relative float64) *Extremes {
	e := s.Extremes(errors)
	e.kernel, e.b, e.c = s.worstRatio, &before[:len(errors)][0], &after[:len(errors)][0]
	e.found[3], e.found[4] = absolute, relative
	return e
}

// Find returns the extremes as they are now, or NaNs if any value is not finite.
func (e *Extremes) Find() (least, greatest float64) {
	e.found[0], e.found[1], e.found[2] = math.Inf(1), math.Inf(-1), 0
	e.kernel(&e.operands)
	return e.found[0] + e.found[2], e.found[1] + e.found[2]
}
