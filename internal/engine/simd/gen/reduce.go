package main

import (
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
	while(column, n, v.width, func() {
		least, worst, sum, i := v.zero(), v.zero(), v.zero(), copied(column)
		repeat(copied(rows), 1, func() {
			after := v.load(element(c, i, 0))
			tolerance := v.do(build.VADDPD, v.do(build.VMULPD, v.do(build.VMAXPD, after, v.load(element(b, i, 0))), relative), absolute)
			ratio := v.do(build.VMULPD, v.do(build.VPSUBQ, inverse, tolerance), v.load(element(a, i, 0)))
			square := v.do(build.VMULPD, ratio, ratio)
			build.VMINPD(after, least, least)
			build.VMAXPD(square, worst, worst)
			build.VADDPD(square, sum, sum)
			build.ADDQ(n, i)
		})
		i = copied(column)
		for _, found := range []vector{least, worst, sum} {
			v.move(found, element(dst, i, 8))
			build.ADDQ(n, i)
		}
	})
}
