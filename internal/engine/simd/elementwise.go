package simd

import (
	"fmt"
	"math"
	"unsafe"

	"github.com/kermack/kermack/internal/lang/expr"
)

// Map binds dst[i] = op(args[0][i], ...). dst may be one of the arguments.
func (s *Set) Map(op expr.Op, dst []float64, args ...[]float64) Code {
	kernel := inGo
	if op <= expr.OpCos { // these have vector kernels, whose opcodes are in the same order
		kernel = codeCopy + opcode(op)
	}
	return s.bind(elementwise(dst, args...), kernel, plainMap(op))
}

// Fuses reports whether one kernel can do an operation and then another.
func (s *Set) Fuses(first, second expr.Op) bool {
	return s.IsVector() && isFusable(first) && isFusable(second)
}

// isFusable reports whether op is Add, Sub or Mul.
func isFusable(op expr.Op) bool { return op >= expr.OpAdd && op <= expr.OpMul }

// fusedVariants is the number of fused opcodes for each first operation. The second is
// Add, Sub, Mul, or ReverseSub, which subtracts the first result from c.
const fusedVariants = 4

// Fused binds dst = (a first b) second c, or if swapped, c second (a first b). Fuses must hold for the operations.
// It rounds twice, and so gives the same bits as two calls of Map.
func (s *Set) Fused(first, second expr.Op, swapped bool, dst, a, b, c []float64) Code {
	kernel := codeAddAdd + opcode(fusedVariants*(first-expr.OpAdd)+second-expr.OpAdd)
	if swapped && second == expr.OpSub {
		kernel += codeAddReverseSub - codeAddSub
	}
	return s.bind(elementwise(dst, a, b, c), kernel, nil)
}

// elementwise returns an instruction on one to three arrays of the same length as dst. The last stands in for those that are missing.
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

// plainMap returns the Go kernel of an operation. The common ones have loops of their own, for speed.
func plainMap(op expr.Op) func(*instruction) {
	switch op {
	case expr.OpCopy:
		return func(in *instruction) { copy(unsafe.Slice(in.dst, in.n), unsafe.Slice(in.a, in.n)) }
	case expr.OpAdd:
		return func(in *instruction) {
			dst, a, b := in.slices()
			for i := range dst {
				dst[i] = a[i] + b[i]
			}
		}
	case expr.OpSub:
		return func(in *instruction) {
			dst, a, b := in.slices()
			for i := range dst {
				dst[i] = a[i] - b[i]
			}
		}
	case expr.OpMul:
		return func(in *instruction) {
			dst, a, b := in.slices()
			for i := range dst {
				dst[i] = a[i] * b[i]
			}
		}
	case expr.OpDiv:
		return func(in *instruction) {
			dst, a, b := in.slices()
			for i := range dst {
				dst[i] = expr.Divide(a[i], b[i])
			}
		}
	}
	return genericMap(op)
}

func (in *instruction) slices() (dst, a, b []float64) {
	return unsafe.Slice(in.dst, in.n), unsafe.Slice(in.a, in.n), unsafe.Slice(in.b, in.n)
}

// genericMap returns a kernel that calls op.Apply for each element. Lanes often agree, as for a
// function of time alone, so it reuses the last result while the operands stay the same.
func genericMap(op expr.Op) func(*instruction) {
	return func(in *instruction) {
		dst, a, b := in.slices()
		c := unsafe.Slice(in.c, in.n)
		var last [3]uint64
		var result float64
		for i := range dst {
			x, y, z := math.Float64bits(a[i]), math.Float64bits(b[i]), math.Float64bits(c[i])
			if i == 0 || x != last[0] || y != last[1] || z != last[2] {
				last = [3]uint64{x, y, z}
				result = op.Apply(a[i], b[i], c[i])
			}
			dst[i] = result
		}
	}
}
