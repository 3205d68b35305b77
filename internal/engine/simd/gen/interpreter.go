package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The fields of simd.instruction, in order. Each takes 8 bytes.
const (
	fieldOpcode = iota
	fieldDst
	fieldA
	fieldB
	fieldC
	fieldN
	fieldRows
	fieldInner
	fieldStride
	fieldRun
	instructionSize = 8 * iota
)

// current is the register that points to the instruction being run.
var current reg.GPVirtual

// field loads a field of the current instruction into a new register.
func field(index int) reg.GPVirtual {
	r := build.GP64()
	build.MOVQ(operand.Mem{Base: current, Disp: 8 * index}, r)
	return r
}

// interpreter emits a function that runs up to n instructions, stops at one that is written in Go, and returns how many are left.
// All kernels are in this one function, because a call from Go would cost more than a short kernel does.
func interpreter(v isa, kernels []kernel) {
	build.TEXT("run"+v.name, build.NOSPLIT, "func(first *struct{}, n int) int")
	current = build.GP64()
	build.Load(build.Param("first"), current)
	left, _ := build.Param("n").Resolve()
	next := func() {
		build.ADDQ(operand.U8(instructionSize), current)
		build.DECQ(left.Addr)
		build.JNZ(operand.LabelRef("dispatch"))
		build.JMP(operand.LabelRef("stop"))
	}
	build.Label("dispatch")
	opcode := field(fieldOpcode)
	// dispatch emits a binary search of the opcodes in [low, high), with the kernels at its leaves.
	var dispatch func(low, high int)
	dispatch = func(low, high int) {
		switch high {
		case 1: // opcode 0 is simd.inGo
			build.JMP(operand.LabelRef("stop"))
		case low + 1:
			build.Comment(kernels[low-1].name)
			kernels[low-1].emit(v)
			next()
		default:
			middle := (low + high) / 2
			upper := newLabel("upper")
			build.CMPQ(opcode, operand.U8(middle))
			build.JGE(operand.LabelRef(upper))
			dispatch(low, middle)
			build.Label(upper)
			dispatch(middle, high)
		}
	}
	dispatch(0, len(kernels)+1)
	build.Label("stop")
	build.VZEROUPPER()
	build.Store(build.Load(build.Param("n"), build.GP64()), build.ReturnIndex(0))
	build.RET()
}
