package simd

import (
	"math"
	"unsafe"
)

// Extremes finds the least and the greatest of some values.
type Extremes struct {
	code  Code
	found [3]float64 // least, greatest, and 0 unless a value is not finite
}

// Extremes binds a search of x, which may be empty.
func (s *Set) Extremes(x []float64) *Extremes {
	e := new(Extremes)
	e.code = s.bind(instruction{dst: &e.found[0], a: unsafe.SliceData(x), n: len(x)}, codeExtremes, plainExtremes)
	return e
}

// Find returns the extremes as they are now, or NaNs if any value is not finite.
func (e *Extremes) Find() (least, greatest float64) {
	e.found = [3]float64{math.Inf(1), math.Inf(-1)}
	e.code.Run()
	return e.found[0] + e.found[2], e.found[1] + e.found[2]
}

func plainExtremes(o *instruction) {
	found := unsafe.Slice(o.dst, 3)
	least, greatest, poison := found[0], found[1], found[2]
	for _, x := range unsafe.Slice(o.a, o.n) {
		if x < least {
			least = x
		}
		if x > greatest {
			greatest = x
		}
		poison += 0 * x
	}
	found[0], found[1], found[2] = least, greatest, poison
}

// StepError weighs a solver's errors against its tolerance, which is
// absolute + relative × max(before, after). The ratios are good to 6%.
type StepError struct {
	Code
	// Memory is a line of constants, and then for each lane the least value after
	// the step (or 0), the greatest squared ratio, and the sum of the squares.
	Memory []float64
	lanes  int
}

// inverse less the bits of a positive number is the bits of about its reciprocal.
// That is far quicker than a division, and the same on every processor.
const inverse = 0x7FDE623822FC16E6

// StepError binds vectors from Alloc, whose lanes lie side by side: one, or whole lines of them.
func (s *Set) StepError(errors, before, after []float64, lanes int, absolute, relative float64) *StepError {
	columns, n := Padded(lanes), Padded(len(errors))
	e := &StepError{lanes: lanes, Memory: Alloc(Line + 3*columns)}
	copy(e.Memory, []float64{absolute, relative, math.Float64frombits(inverse)})
	in := instruction{dst: &e.Memory[0], a: &errors[:n][0], b: &before[:n][0], c: &after[:n][0], n: columns, rows: n / columns}
	e.Code = s.bind(in, codeStepError, plainStepError)
	return e
}

// Sums has the sum of each lane's squared ratios, after the Code has run.
func (e *StepError) Sums() []float64 { return e.Memory[Line+2*Padded(e.lanes):] }

// Found returns, after the Code has run, whether a value is negative after the
// step, the greatest squared ratio, and the greatest sum of a lane's squared ratios.
func (e *StepError) Found() (negative bool, worst, sum float64) {
	sums := e.Sums()
	least, worsts := e.Memory[Line:][:len(sums)], e.Memory[Line+len(sums):][:len(sums)]
	total, worstBits, sumBits := 0.0, uint64(0), uint64(0) // positive numbers order as their bits do, and NaNs above them
	for i, column := range sums {
		negative = negative || least[i] < 0
		total, worstBits, sumBits = total+column, max(worstBits, math.Float64bits(worsts[i])), max(sumBits, math.Float64bits(column))
	}
	if e.lanes > 1 {
		total = math.Float64frombits(sumBits)
	}
	return negative, math.Float64frombits(worstBits), total
}

func plainStepError(o *instruction) {
	memory := unsafe.Slice(o.dst, Line+3*o.n)
	absolute, relative, least, worst, sums := memory[0], memory[1], memory[Line:], memory[Line+o.n:], memory[Line+2*o.n:]
	errors, before, after := unsafe.Slice(o.a, o.rows*o.n), unsafe.Slice(o.b, o.rows*o.n), unsafe.Slice(o.c, o.rows*o.n)
	clear(least)
	for first := 0; first < len(errors); first += o.n {
		for column := range sums {
			larger := after[first+column]
			if larger < least[column] {
				least[column] = larger
			}
			if before[first+column] > larger {
				larger = before[first+column]
			}
			// The conversions forbid the compiler to fuse a product with a sum.
			ratio := math.Float64frombits(inverse-math.Float64bits(float64(relative*larger)+absolute)) * errors[first+column]
			square := float64(ratio * ratio)
			sums[column] += square
			if square > worst[column] {
				worst[column] = square
			}
		}
	}
}
