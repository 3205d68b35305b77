package simd

import "unsafe"

// Line is the number of values in a cache line, and in the widest vector.
const Line = 8

// valueSize is the number of bytes in a value.
const valueSize = 8

// Padded rounds n up to whole lines.
func Padded(n int) int { return (n + Line - 1) / Line * Line }

// Alloc returns n zeros that begin on a cache line, with the capacity to end on one.
func Alloc(n int) []float64 {
	x := make([]float64, Padded(n)+Line)
	skip := int(-uintptr(unsafe.Pointer(&x[0])) / valueSize % Line)
	return x[skip : skip+n : skip+Padded(n)]
}

// Fill sets every element of x to value.
func Fill(x []float64, value float64) {
	const short = 16 // beyond this, it is faster to double the filled part by copy
	if len(x) <= short {
		for i := range x {
			x[i] = value
		}
		return
	}
	Fill(x[:short], value)
	for done := short; done < len(x); done *= 2 {
		copy(x[done:], x[:done])
	}
}
