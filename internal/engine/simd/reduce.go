package simd

import (
	"math"
	"unsafe"
)

// Extremes finds the minimum and the maximum of an array.
type Extremes struct {
	code   Code
	result [3]float64 // the minimum, the maximum, and a flag that is NaN if a value is not finite, and otherwise 0
}

// Extremes binds a search of x, which may be empty.
func (s *Set) Extremes(x []float64) *Extremes {
	e := new(Extremes)
	e.code = s.bind(instruction{dst: &e.result[0], a: unsafe.SliceData(x), n: len(x)}, codeExtremes, plainExtremes)
	return e
}

// Find returns the minimum and the maximum of the current values, or NaNs if any is not finite.
func (e *Extremes) Find() (least, greatest float64) {
	e.result = [3]float64{math.Inf(1), math.Inf(-1)}
	e.code.Run()
	return e.result[0] + e.result[2], e.result[1] + e.result[2]
}

func plainExtremes(in *instruction) {
	result := unsafe.Slice(in.dst, 3)
	least, greatest, flag := result[0], result[1], result[2]
	for _, x := range unsafe.Slice(in.a, in.n) {
		if x < least {
			least = x
		}
		if x > greatest {
			greatest = x
		}
		flag += 0 * x
	}
	result[0], result[1], result[2] = least, greatest, flag
}

// StepError measures the local error of an ODE solver's step. Running its Code computes, for each element,
//
//	ratio = error / (atol + rtol × max(before, after))
//
// to within 6%, and reduces the ratios by column. A column is a lane, or with a single lane, a position in the line.
type StepError struct {
	Code
	// Memory begins with a line of constants: atol, rtol and reciprocalMagic. Three rows of columns follow:
	// the least value after the step (or 0), the greatest squared ratio, and the sum of the squared ratios.
	Memory []float64
	lanes  int
}

// Subtracting the bits of a positive number from reciprocalMagic gives the bits of about its reciprocal.
// That is far faster than a division and, unlike the processor's own approximation, the same everywhere.
const reciprocalMagic = 0x7FDE623822FC16E6

// StepError binds arrays from Alloc. lanes must be 1, or a multiple of Line.
func (s *Set) StepError(errors, before, after []float64, lanes int, atol, rtol float64) *StepError {
	columns := Padded(lanes)
	n := Padded(len(errors))
	e := &StepError{lanes: lanes, Memory: Alloc(Line + 3*columns)}
	copy(e.Memory, []float64{atol, rtol, math.Float64frombits(reciprocalMagic)})
	in := instruction{dst: &e.Memory[0], a: &errors[:n][0], b: &before[:n][0], c: &after[:n][0], n: columns, rows: n / columns}
	e.Code = s.bind(in, codeStepError, plainStepError)
	return e
}

// Sums returns the sum of the squared ratios in each column, after the Code has run.
func (e *StepError) Sums() []float64 { return e.Memory[Line+2*Padded(e.lanes):] }

// Result returns, after the Code has run, whether any value is negative after the
// step, the greatest squared ratio, and the greatest sum of squared ratios in a lane.
func (e *StepError) Result() (negative bool, maxSquare, maxSum float64) {
	sums := e.Sums()
	least := e.Memory[Line:][:len(sums)]
	maxSquares := e.Memory[Line+len(sums):][:len(sums)]
	total := 0.0
	var maxSquareBits, maxSumBits uint64 // positive numbers order as their bits do, with NaNs above them
	for i, sum := range sums {
		negative = negative || least[i] < 0
		total += sum
		maxSquareBits = max(maxSquareBits, math.Float64bits(maxSquares[i]))
		maxSumBits = max(maxSumBits, math.Float64bits(sum))
	}
	maxSum = total // a single lane is spread over all the columns
	if e.lanes > 1 {
		maxSum = math.Float64frombits(maxSumBits)
	}
	return negative, math.Float64frombits(maxSquareBits), maxSum
}

func plainStepError(in *instruction) {
	memory := unsafe.Slice(in.dst, Line+3*in.n)
	atol, rtol := memory[0], memory[1]
	least, maxSquares, sums := memory[Line:], memory[Line+in.n:], memory[Line+2*in.n:]
	size := in.rows * in.n
	errors, before, after := unsafe.Slice(in.a, size), unsafe.Slice(in.b, size), unsafe.Slice(in.c, size)
	clear(least) // and the two rows after it
	for first := 0; first < len(errors); first += in.n {
		for column := range sums {
			larger := after[first+column]
			if larger < least[column] {
				least[column] = larger
			}
			if before[first+column] > larger {
				larger = before[first+column]
			}
			// The conversions forbid the compiler to fuse a product with a sum.
			tolerance := float64(rtol*larger) + atol
			ratio := math.Float64frombits(reciprocalMagic-math.Float64bits(tolerance)) * errors[first+column]
			square := float64(ratio * ratio)
			sums[column] += square
			if square > maxSquares[column] {
				maxSquares[column] = square
			}
		}
	}
}
