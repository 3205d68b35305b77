package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A unit hides how the instruction sets differ. The scalar one finishes the
// elements that do not fill a vector.
type unit struct {
	name  string
	width int
}

var (
	scalar = unit{"", 1}
	avx2   = unit{"AVX2", 4}
	avx512 = unit{"AVX512", 8}
)

type vector = reg.VecVirtual

// Predicates of VCMPPD.
const (
	equal     = 0x00
	unordered = 0x03
	notEqual  = 0x04 // or unordered
	less      = 0x11
	lessEqual = 0x12
)

func (v unit) register() vector {
	switch v {
	case avx512:
		return build.ZMM()
	case avx2:
		return build.YMM()
	}
	return build.XMM()
}

func (v unit) load(from operand.Mem) vector {
	x := v.register()
	v.move(from, x)
	return x
}

func (v unit) move(from, to operand.Op) {
	if v == scalar {
		build.VMOVSD(from, to)
	} else {
		build.VMOVUPD(from, to)
	}
}

func (v unit) broadcast(from operand.Mem) vector {
	if v == scalar {
		return v.load(from)
	}
	x := v.register()
	build.VBROADCASTSD(from, x)
	return x
}

var constants = map[uint64]operand.Mem{}

func (v unit) constant(bits uint64) vector {
	if _, ok := constants[bits]; !ok {
		constants[bits] = build.ConstData(newLabel("constant"), operand.U64(bits))
	}
	return v.broadcast(constants[bits])
}

func (v unit) zero() vector {
	// To the register allocator, x xor x would read x, and keep it alive from the start.
	x, some := v.register(), map[unit]reg.Register{scalar: reg.X0, avx2: reg.Y0, avx512: reg.Z0}[v]
	build.VXORPD(some, some, x)
	return x
}

// emptySum is -0, so that a sum of one term is that term, to its very sign.
func (v unit) emptySum() vector { return v.constant(1 << 63) }

// do emits a op b.
func (v unit) do(op func(...operand.Op), a, b vector) vector {
	x := v.register()
	op(b, a, x)
	return x
}

// choose emits: yes where the predicate holds of a and b, else no.
func (v unit) choose(predicate uint8, a, b, yes, no vector) vector {
	x := v.register()
	if v == avx512 {
		mask := build.K()
		x = v.zero() // the register allocator takes a masked instruction to read its destination
		build.VCMPPD(operand.U8(predicate), b, a, mask)
		build.VBLENDMPD(yes, no, mask, x)
	} else {
		build.VCMPPD(operand.U8(predicate), b, a, x)
		build.VBLENDVPD(x, yes, no, x)
	}
	return x
}

// unlessNaN emits: x, or NaN where a or b is NaN.
func (v unit) unlessNaN(x, a, b vector) vector {
	return v.choose(unordered, a, b, v.do(build.VADDPD, a, b), x)
}

func (v unit) floor(a vector) vector {
	const down = 0x09 // toward minus infinity, and no exception
	x := v.register()
	if v == avx512 {
		build.VRNDSCALEPD(operand.U8(down), a, x)
	} else {
		build.VROUNDPD(operand.U8(down), a, x)
	}
	return x
}

// reduce folds the elements of x by op into the first one of a scalar register.
func (v unit) reduce(op func(...operand.Op), x vector) vector {
	if v == avx512 {
		high, low := avx2.register(), avx2.register()
		build.VEXTRACTF64X4(operand.U8(1), x, high)
		op(x.AsY(), high, low)
		x = low
	}
	high, pair, swapped := scalar.register(), scalar.register(), scalar.register()
	build.VEXTRACTF128(operand.U8(1), x, high)
	op(x.AsX(), high, pair)
	build.VUNPCKHPD(pair, pair, swapped)
	return scalar.do(op, pair, swapped)
}
