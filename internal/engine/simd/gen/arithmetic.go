package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// Words for writing formulas. A mask is a vector with all ones where something holds.

func (v unit) number(x float64) vector { return v.constant(math.Float64bits(x)) }
func (v unit) add(a, b vector) vector  { return v.do(build.VADDPD, a, b) }
func (v unit) sub(a, b vector) vector  { return v.do(build.VSUBPD, a, b) }
func (v unit) mul(a, b vector) vector  { return v.do(build.VMULPD, a, b) }
func (v unit) div(a, b vector) vector  { return v.do(build.VDIVPD, a, b) }
func (v unit) and(a, b vector) vector  { return v.do(build.VANDPD, a, b) }
func (v unit) or(a, b vector) vector   { return v.do(build.VORPD, a, b) }
func (v unit) xor(a, b vector) vector  { return v.do(build.VXORPD, a, b) }

// min and max give b if either is NaN.
func (v unit) min(a, b vector) vector { return v.do(build.VMINPD, a, b) }
func (v unit) max(a, b vector) vector { return v.do(build.VMAXPD, a, b) }

func (v unit) plus(a vector, x float64) vector { return v.add(a, v.number(x)) }
func (v unit) from(x float64, a vector) vector { return v.sub(v.number(x), a) }

func (v unit) copy(a vector) vector {
	x := v.register()
	build.VMOVAPD(a, x)
	return x
}

func (v unit) sqrt(a vector) vector {
	x := v.register()
	build.VSQRTPD(a, x)
	return x
}

// fma is a × b + c, rounded once.
func (v unit) fma(a, b, c vector) vector {
	x := v.copy(c)
	build.VFMADD231PD(a, b, x)
	return x
}

// shift moves the bits of a: to the left by a positive count.
func (v unit) shift(a vector, count int) vector {
	x := v.register()
	if count > 0 {
		build.VPSLLQ(operand.U8(count), a, x)
	} else {
		build.VPSRLQ(operand.U8(-count), a, x)
	}
	return x
}

func (v unit) rotate(a vector, count int) vector {
	if v != avx512 {
		return v.or(v.shift(a, count), v.shift(a, count-64))
	}
	x := v.register()
	build.VPROLQ(operand.U8(count), a, x)
	return x
}

func (v unit) holds(a vector, predicate uint8, b vector) vector {
	mask := v.register()
	if v == avx512 {
		k := build.K()
		build.VCMPPD(operand.U8(predicate), b, a, k)
		build.VPMOVM2Q(k, mask)
	} else {
		build.VCMPPD(operand.U8(predicate), b, a, mask)
	}
	return mask
}

// where is yes within the mask, and no elsewhere.
func (v unit) where(mask, yes, no vector) vector {
	if v == avx512 {
		x := v.copy(mask)
		build.VPTERNLOGQ(operand.U8(0xCA), no, yes, x)
		return x
	}
	x := v.register()
	build.VBLENDVPD(mask, yes, no, x)
	return x
}

// jumpUnlessAny jumps if the mask holds nowhere.
func (v unit) jumpUnlessAny(mask vector, label string) {
	if v == avx512 {
		k := build.K()
		build.VPMOVQ2M(mask, k)
		build.KORTESTB(k, k)
	} else {
		build.VTESTPD(mask, mask)
	}
	build.JZ(operand.LabelRef(label))
}

func (v unit) ifAny(mask vector, body func()) {
	skip := newLabel("skip")
	v.jumpUnlessAny(mask, skip)
	body()
	build.Label(skip)
}

// loop repeats body until that jumps to done.
func loop(body func(done string)) {
	top, done := newLabel("again"), newLabel("done")
	build.Label(top)
	body(done)
	build.JMP(operand.LabelRef(top))
	build.Label(done)
}
