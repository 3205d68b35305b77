// Package simd runs vector instructions on AVX-512, AVX2 or plain Go.
//
// An instruction is bound to its memory once and then run many times. Every
// instruction set gives the same bits: each does the same IEEE operations in
// the same order.
package simd

//go:generate go -C gen run . -out ../kernels_amd64.s -go ../kernels_amd64.go

import (
	"fmt"
	"unsafe"
)

// operands is what a kernel works on. The generator knows its layout.
type operands struct {
	dst, a, b, c *float64
	n            int // elements in a row
	rows, inner  int // of a matrix product
	stride       int // between the rows of b
}

type kernel func(*operands)

type instruction struct {
	kernel kernel
	operands
}

// Code is a sequence of instructions bound to their memory.
type Code []instruction

// Run executes the instructions in order.
func (c Code) Run() {
	for i := range c {
		c[i].kernel(&c[i].operands)
	}
}

// Map binds dst[i] = op(args[0][i], ...). dst may be one of the arguments.
func (s *Set) Map(op Op, dst []float64, args ...[]float64) Code {
	if len(dst) == 0 {
		return nil
	}
	var first [3]*float64
	for i := range first {
		arg := args[min(i, len(args)-1)]
		if len(arg) != len(dst) {
			panic(fmt.Sprintf("simd: %d values for a result of %d", len(arg), len(dst)))
		}
		first[i] = &arg[0]
	}
	run := s.maps[op]
	if run == nil {
		run = scalarKernel(op)
	}
	return Code{{run, operands{dst: &dst[0], a: first[0], b: first[1], c: first[2], n: len(dst)}}}
}

// Fuses reports whether one kernel can do an operation and then another.
func (s *Set) Fuses(first, second Op) bool {
	return s.fused[0] != nil && first >= Add && first <= Mul && second >= Add && second <= Mul
}

// Fused binds dst = (a first b) second c, or if swapped c second (a first b),
// with the same bits as the two operations give.
func (s *Set) Fused(first, second Op, swapped bool, dst, a, b, c []float64) Code {
	at := 4*int(first-Add) + int(second-Add)
	if swapped && second == Sub {
		at += 2
	}
	code := s.Map(Select, dst, a, b, c)
	for i := range code {
		code[i].kernel = s.fused[at]
	}
	return code
}

// Product binds the matrix product dst = a b. dst and a are packed row by row;
// b has inner rows that begin stride apart.
func (s *Set) Product(dst, a, b []float64, inner, stride int) Code {
	rows := len(a) / inner
	n := len(dst) / rows
	if n == 0 {
		return nil
	}
	_ = b[(inner-1)*stride+n-1]
	var code Code
	bind := func(run kernel, first, count int) {
		if count > 0 {
			code = append(code, instruction{run, operands{
				dst: &dst[first*n], a: &a[first*inner], b: &b[0], n: n, rows: count, inner: inner, stride: stride,
			}})
		}
	}
	bind(s.productBy4, 0, rows&^3)
	bind(s.product, rows&^3, rows&3)
	return code
}

// LaneProduct binds dst = a b in each of several lanes, which lie side by side
// in every element. a is packed; the elements of the vectors dst and b begin
// stride apart.
func (s *Set) LaneProduct(dst, a, b []float64, inner, stride, lanes int) Code {
	rows := len(a) / (inner * lanes)
	_, _ = dst[(rows-1)*stride+lanes-1], b[(inner-1)*stride+lanes-1]
	return Code{{s.laneProduct, operands{dst: &dst[0], a: &a[0], b: &b[0], n: lanes, rows: rows, inner: inner, stride: stride}}}
}

// Call binds a Go function, for what no kernel does.
func Call(f func()) Code {
	return Code{{kernel: func(*operands) { f() }}}
}

// Alloc returns n zeros that begin on a cache line.
func Alloc(n int) []float64 {
	const line = 64
	x := make([]float64, n+line/8)
	skip := int(-uintptr(unsafe.Pointer(&x[0])) % line / 8)
	return x[skip : skip+n : skip+n]
}

// Fill sets every element of x to value.
func Fill(x []float64, value float64) {
	if len(x) <= 16 {
		for i := range x {
			x[i] = value
		}
		return
	}
	Fill(x[:16], value)
	for done := 16; done < len(x); done *= 2 {
		copy(x[done:], x[:done])
	}
}
