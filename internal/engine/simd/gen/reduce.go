package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// extremes is the vector form of simd.plainExtremes. It folds a into dst: the minimum,
// the maximum, and the bitwise or of a − a, which is 0 unless some value is not finite.
func extremes(v isa) {
	dst, a, n := field(fieldDst), field(fieldA), field(fieldN)
	i := zeroed()
	folds := []func(...operand.Op){build.VMINPD, build.VMAXPD, build.VORPD}
	results := make([]vector, len(folds))
	scan := func(u isa) {
		while(i, n, u.width, func() {
			x := u.load(element(a, i, 0))
			for f, term := range []vector{x, x, u.do(build.VSUBPD, x, x)} {
				folds[f](term, results[f], results[f])
			}
		})
	}
	for f := range results {
		results[f] = v.broadcast(operand.Mem{Base: dst, Disp: 8 * f})
	}
	scan(v)
	for f := range results {
		results[f] = v.reduce(folds[f], results[f])
	}
	scan(scalar)
	for f := range results {
		scalar.move(results[f], operand.Mem{Base: dst, Disp: 8 * f})
	}
}

// stepError is the vector form of simd.plainStepError.
func stepError(v isa) {
	dst, errors, before, after := field(fieldDst), field(fieldA), field(fieldB), field(fieldC)
	n, rows := field(fieldN), field(fieldRows)
	column := zeroed()
	constant := func(i int) vector { return v.broadcast(operand.Mem{Base: dst, Disp: 8 * i}) }
	atol, rtol, magic := constant(0), constant(1), constant(2)
	while(column, n, v.width, func() {
		least, maxSquare, sum := v.zero(), v.zero(), v.zero()
		i := copied(column)
		repeat(copied(rows), 1, func() {
			y := v.load(element(after, i, 0))
			larger := v.max(y, v.load(element(before, i, 0)))
			tolerance := v.add(v.mul(larger, rtol), atol)
			ratio := v.mul(v.do(build.VPSUBQ, magic, tolerance), v.load(element(errors, i, 0)))
			square := v.mul(ratio, ratio)
			build.VMINPD(y, least, least)
			build.VMAXPD(square, maxSquare, maxSquare)
			build.VADDPD(square, sum, sum)
			build.ADDQ(n, i)
		})
		i = copied(column)
		for _, result := range []vector{least, maxSquare, sum} {
			v.move(result, element(dst, i, lineLength))
			build.ADDQ(n, i)
		}
	})
}
