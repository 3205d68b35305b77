// Package simd runs vector instructions on AVX-512, AVX2 or plain Go.
//
// An instruction is bound to its memory once and then run many times. Every
// instruction set gives the same bits: each does the same IEEE operations in
// the same order.
package simd

//go:generate go -C gen run . -out ../kernels_amd64.s -go ../opcodes.go

import (
	"fmt"
	"unsafe"

	"github.com/kermack/kermack/internal/lang/expr"
)

// An opcode names a kernel in assembly.
type opcode int

// An instruction is a kernel with its operands. The generator knows the layout.
type instruction struct {
	opcode       opcode
	dst, a, b, c *float64
	n            int // elements in a row
	rows, inner  int // of a matrix product
	stride       int // between the rows of b
	// run runs this instruction, and may go on with the n-1 after it. It returns how many are left.
	run func(first *instruction, n int) (left int)
}

// Code is a sequence of instructions bound to their memory.
type Code []instruction

// Run executes the instructions in order.
func (c Code) Run() {
	for left := len(c); left > 0; {
		next := &c[len(c)-left]
		left = next.run(next, left)
	}
}

// bind completes an instruction with a kernel: in assembly if the set has that, else the plain one.
func (s *Set) bind(in instruction, code opcode, plain func(*instruction)) Code {
	in.opcode, in.run = code, s.run
	if s.run == nil || code == inGo {
		in.opcode, in.run = inGo, func(in *instruction, n int) int {
			plain(in)
			return n - 1
		}
	}
	return Code{in}
}

func elementwise(dst []float64, args ...[]float64) instruction {
	var first [3]*float64
	for i := range first {
		arg := args[min(i, len(args)-1)]
		if len(arg) != len(dst) {
			panic(fmt.Sprintf("simd: %d values for a result of %d", len(arg), len(dst)))
		}
		first[i] = unsafe.SliceData(arg)
	}
	return instruction{dst: unsafe.SliceData(dst), a: first[0], b: first[1], c: first[2], n: len(dst)}
}

// Map binds dst[i] = op(args[0][i], ...). dst may be one of the arguments.
func (s *Set) Map(op expr.Op, dst []float64, args ...[]float64) Code {
	code := inGo
	if op <= expr.OpCos {
		code = codeCopy + opcode(op)
	}
	return s.bind(elementwise(dst, args...), code, plainMap(op))
}

// Fuses reports whether one kernel can do an operation and then another.
func (s *Set) Fuses(first, second expr.Op) bool {
	return s.run != nil && first >= expr.OpAdd && first <= expr.OpMul && second >= expr.OpAdd && second <= expr.OpMul
}

// Fused binds dst = (a first b) second c, or if swapped c second (a first b),
// with the same bits as the two operations give.
func (s *Set) Fused(first, second expr.Op, swapped bool, dst, a, b, c []float64) Code {
	code := codeAddAdd + opcode(4*(first-expr.OpAdd)+second-expr.OpAdd)
	if swapped && second == expr.OpSub {
		code += codeAddFrom - codeAddSub
	}
	return s.bind(elementwise(dst, a, b, c), code, nil)
}

// Product binds the matrix product dst = a b. dst and a are packed row by row;
// b has inner rows that begin stride apart.
func (s *Set) Product(dst, a, b []float64, inner, stride int) (code Code) {
	rows := len(a) / inner
	n := len(dst) / rows
	if n == 0 {
		return nil
	}
	_ = b[(inner-1)*stride+n-1]
	add := func(kernel opcode, first, count int) {
		if count > 0 {
			in := instruction{dst: &dst[first*n], a: &a[first*inner], b: &b[0], n: n, rows: count, inner: inner, stride: stride}
			code = append(code, s.bind(in, kernel, plainProduct)...)
		}
	}
	if rows == 1 && inner <= 7 && n%32 == 0 {
		add(codeCombination1+opcode(inner-1), 0, 1)
		return code
	}
	inBlocks := rows / s.width * s.width
	add(codeBlockProduct, 0, inBlocks)
	add(codeProduct, inBlocks, rows-inBlocks)
	return code
}

// LaneProduct binds dst = a b in each of several lanes, which lie side by side
// in every element. a is packed; the elements of the vectors dst and b begin
// stride apart.
func (s *Set) LaneProduct(dst, a, b []float64, inner, stride, lanes int) Code {
	rows := len(a) / (inner * lanes)
	_, _ = dst[(rows-1)*stride+lanes-1], b[(inner-1)*stride+lanes-1]
	in := instruction{dst: &dst[0], a: &a[0], b: &b[0], n: lanes, rows: rows, inner: inner, stride: stride}
	return s.bind(in, codeLaneProduct, plainLaneProduct)
}

// Call binds a Go function, for what no kernel does.
func Call(f func()) Code {
	return plain.bind(instruction{}, inGo, func(*instruction) { f() })
}

// Line is the number of values in a cache line, and in the widest vector.
const Line = 8

// Padded rounds n up to whole lines.
func Padded(n int) int { return (n + Line - 1) / Line * Line }

// Alloc returns n zeros that begin on a cache line, with the capacity to end on one.
func Alloc(n int) []float64 {
	x := make([]float64, Padded(n)+Line)
	skip := int(-uintptr(unsafe.Pointer(&x[0])) / 8 % Line)
	return x[skip : skip+n : skip+Padded(n)]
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
