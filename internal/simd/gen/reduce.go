package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// extremes folds a into dst: the least, the greatest, and the union of the bits
// of a - a, which is 0 unless some value is not finite.
func extremes(v unit) {
	loaded := fields(fieldDst, fieldA, fieldN)
	dst, a, n, i := loaded[0], loaded[1], loaded[2], zeroed()
	folds := []func(...operand.Op){build.VMINPD, build.VMAXPD, build.VORPD}
	found := make([]vector, len(folds))
	scan := func(u unit) {
		while(i, n, u.width, func() {
			x := u.load(element(a, i, 0))
			for f, term := range []vector{x, x, u.do(build.VSUBPD, x, x)} {
				folds[f](term, found[f], found[f])
			}
		})
	}
	for f := range found {
		found[f] = v.broadcast(operand.Mem{Base: dst, Disp: 8 * f})
	}
	scan(v)
	for f := range found {
		found[f] = v.reduce(folds[f], found[f])
	}
	scan(scalar)
	for f := range found {
		scalar.move(found[f], operand.Mem{Base: dst, Disp: 8 * f})
	}
}

// stepError is the vector form of simd.plainStepError.
func stepError(v unit) {
	loaded := fields(fieldDst, fieldA, fieldB, fieldC, fieldN, fieldRows)
	dst, a, b, c, n, rows, column := loaded[0], loaded[1], loaded[2], loaded[3], loaded[4], loaded[5], zeroed()
	field := func(i int) operand.Mem { return operand.Mem{Base: dst, Disp: 8 * i} }
	absolute, relative, inverse := v.broadcast(field(0)), v.broadcast(field(1)), v.broadcast(field(2))
	least, worst := v.constant(math.Float64bits(math.Inf(1))), v.zero()
	while(column, n, v.width, func() {
		sum, i := v.zero(), copied(column)
		repeat(copied(rows), 1, func() {
			after := v.load(element(c, i, 0))
			build.VMINPD(after, least, least)
			tolerance := v.do(build.VMAXPD, v.load(element(b, i, 0)), after)
			build.VFMADD213PD(absolute, relative, tolerance)
			ratio := v.do(build.VMULPD, v.do(build.VPSUBQ, inverse, tolerance), v.load(element(a, i, 0)))
			square := v.do(build.VMULPD, ratio, ratio)
			build.VADDPD(square, sum, sum)
			build.VMAXPD(square, worst, worst)
			build.ADDQ(n, i)
		})
		v.move(sum, element(dst, column, 5))
	})
	scalar.move(v.reduce(build.VMINPD, least), field(3))
	scalar.move(v.reduce(build.VMAXPD, worst), field(4))
}
