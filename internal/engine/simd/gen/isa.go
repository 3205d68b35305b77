package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An isa is an instruction set architecture. Its methods hide how the sets differ.
// The scalar one handles the last elements of an array, which do not fill a vector.
type isa struct {
	name  string
	width int // values in a vector
}

var (
	scalar = isa{"", 1}
	avx2   = isa{"AVX2", 4}
	avx512 = isa{"AVX512", 8}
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

func (v isa) newRegister() vector {
	switch v {
	case avx512:
		return build.ZMM()
	case avx2:
		return build.YMM()
	}
	return build.XMM()
}

func (v isa) load(from operand.Mem) vector {
	x := v.newRegister()
	v.move(from, x)
	return x
}

func (v isa) move(from, to operand.Op) {
	if v == scalar {
		build.VMOVSD(from, to)
	} else {
		build.VMOVUPD(from, to)
	}
}

func (v isa) broadcast(from operand.Mem) vector {
	if v == scalar {
		return v.load(from)
	}
	x := v.newRegister()
	build.VBROADCASTSD(from, x)
	return x
}

// constants has the address of each constant in the data section, by its bits.
var constants = map[uint64]operand.Mem{}

// bits returns a constant with the given bits in every lane.
func (v isa) bits(pattern uint64) vector {
	if _, ok := constants[pattern]; !ok {
		constants[pattern] = build.ConstData(newLabel("constant"), operand.U64(pattern))
	}
	return v.broadcast(constants[pattern])
}

var register0 = map[isa]reg.Register{scalar: reg.X0, avx2: reg.Y0, avx512: reg.Z0}

func (v isa) zero() vector {
	// avo would take x xor x to read x, and keep x live from the start of the function. So a real register is the source.
	x := v.newRegister()
	build.VXORPD(register0[v], register0[v], x)
	return x
}

// emptySum returns −0, the identity of addition, as simd.emptySum is.
func (v isa) emptySum() vector { return v.bits(1 << 63) }

// do returns a op b, in a new register.
func (v isa) do(op func(...operand.Op), a, b vector) vector {
	x := v.newRegister()
	op(b, a, x)
	return x
}

// compareAndBlend returns yes in the lanes where the predicate holds of a and b, and no in the others.
func (v isa) compareAndBlend(predicate uint8, a, b, yes, no vector) vector {
	x := v.newRegister()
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

// propagateNaN returns x, or NaN where a or b is NaN.
func (v isa) propagateNaN(x, a, b vector) vector {
	return v.compareAndBlend(unordered, a, b, v.do(build.VADDPD, a, b), x)
}

func (v isa) floor(a vector) vector {
	const down = 0x09 // toward minus infinity, and no exception
	x := v.newRegister()
	if v == avx512 {
		build.VRNDSCALEPD(operand.U8(down), a, x)
	} else {
		build.VROUNDPD(operand.U8(down), a, x)
	}
	return x
}

// reduce folds the elements of x by op into the first one of a scalar register.
func (v isa) reduce(op func(...operand.Op), x vector) vector {
	if v == avx512 {
		high, low := avx2.newRegister(), avx2.newRegister()
		build.VEXTRACTF64X4(operand.U8(1), x, high)
		op(x.AsY(), high, low)
		x = low
	}
	high, pair, swapped := scalar.newRegister(), scalar.newRegister(), scalar.newRegister()
	build.VEXTRACTF128(operand.U8(1), x, high)
	op(x.AsX(), high, pair)
	build.VUNPCKHPD(pair, pair, swapped)
	return scalar.do(op, pair, swapped)
}

func (v isa) number(x float64) vector { return v.bits(math.Float64bits(x)) }
func (v isa) add(a, b vector) vector  { return v.do(build.VADDPD, a, b) }
func (v isa) sub(a, b vector) vector  { return v.do(build.VSUBPD, a, b) }
func (v isa) mul(a, b vector) vector  { return v.do(build.VMULPD, a, b) }
func (v isa) div(a, b vector) vector  { return v.do(build.VDIVPD, a, b) }
func (v isa) and(a, b vector) vector  { return v.do(build.VANDPD, a, b) }
func (v isa) or(a, b vector) vector   { return v.do(build.VORPD, a, b) }
func (v isa) xor(a, b vector) vector  { return v.do(build.VXORPD, a, b) }

// min and max give b if either is NaN.
func (v isa) min(a, b vector) vector { return v.do(build.VMINPD, a, b) }
func (v isa) max(a, b vector) vector { return v.do(build.VMAXPD, a, b) }

// addConst returns a + x, and subFrom returns x − a.
func (v isa) addConst(a vector, x float64) vector { return v.add(a, v.number(x)) }
func (v isa) subFrom(x float64, a vector) vector  { return v.sub(v.number(x), a) }

func (v isa) abs(a vector) vector { return v.and(a, v.bits(math.MaxInt64)) }

func (v isa) copy(a vector) vector {
	x := v.newRegister()
	build.VMOVAPD(a, x)
	return x
}

func (v isa) sqrt(a vector) vector {
	x := v.newRegister()
	build.VSQRTPD(a, x)
	return x
}

// fma returns a × b + c, rounded once.
func (v isa) fma(a, b, c vector) vector {
	x := v.copy(c)
	build.VFMADD231PD(a, b, x)
	return x
}

// shift shifts the bits of a: left by a positive count, or right by a negative one.
func (v isa) shift(a vector, count int) vector {
	x := v.newRegister()
	if count > 0 {
		build.VPSLLQ(operand.U8(count), a, x)
	} else {
		build.VPSRLQ(operand.U8(-count), a, x)
	}
	return x
}

// rotate rotates the bits of a to the left.
func (v isa) rotate(a vector, count int) vector {
	if v != avx512 {
		return v.or(v.shift(a, count), v.shift(a, count-64))
	}
	x := v.newRegister()
	build.VPROLQ(operand.U8(count), a, x)
	return x
}

// compare returns the mask of the lanes where the predicate holds of a and b.
func (v isa) compare(a vector, predicate uint8, b vector) vector {
	mask := v.newRegister()
	if v == avx512 {
		k := build.K()
		build.VCMPPD(operand.U8(predicate), b, a, k)
		build.VPMOVM2Q(k, mask)
	} else {
		build.VCMPPD(operand.U8(predicate), b, a, mask)
	}
	return mask
}

// blend returns yes in the lanes of the mask, and no in the others.
func (v isa) blend(mask, yes, no vector) vector {
	if v == avx512 {
		x := v.copy(mask)
		build.VPTERNLOGQ(operand.U8(0xCA), no, yes, x) // the truth table of x ? yes : no
		return x
	}
	x := v.newRegister()
	build.VBLENDVPD(mask, yes, no, x)
	return x
}
