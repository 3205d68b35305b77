package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
)

// These follow the functions of the same names in packages elementary and chance, operation for operation.

const (
	exponentOfOne = 1023 << 52
	wholeNumbers  = 0x1p52
)

// series lists so many terms.
func series(terms int, term func(j float64) float64) (c []float64) {
	for j := range terms {
		c = append(c, term(float64(j)))
	}
	return c
}

func (v unit) polynomial(x vector, c []float64) vector {
	square, even, odd := v.mul(x, x), v.number(c[len(c)-1]), v.number(c[len(c)-2])
	horner := func(sum vector, term float64) { build.VFMADD213PD(v.number(term), square, sum) }
	for i := len(c) - 3; i > 0; i -= 2 {
		horner(even, c[i])
		horner(odd, c[i-1])
	}
	horner(even, c[0])
	return v.fma(odd, x, even)
}

func (v unit) logRatio(a, b vector) vector {
	biased := v.shift(v.do(build.VPADDQ, v.do(build.VPSUBQ, a, b), v.constant(exponentOfOne+1<<51)), -52)
	b = v.do(build.VPSUBQ, v.do(build.VPADDQ, b, v.shift(biased, 52)), v.constant(exponentOfOne))
	s := v.div(v.sub(a, b), v.add(a, b))
	whole := v.mul(v.plus(v.or(biased, v.number(wholeNumbers)), -(wholeNumbers+1023)), v.number(math.Ln2))
	return v.fma(s, v.polynomial(v.mul(s, s), series(11, func(j float64) float64 { return 2 / (2*j + 1) })), whole)
}

func factorial(n float64) float64 { return math.Round(math.Gamma(n + 1)) }

func (v unit) splitExp(x vector) (k, rest vector) {
	const ln2Rest = 2.319046813846299558e-17
	k = v.floor(v.fma(x, v.number(math.Log2E), v.number(0.5)))
	r := v.fma(k, v.number(-ln2Rest), v.fma(k, v.number(-math.Ln2), x))
	return k, v.mul(r, v.polynomial(r, series(13, func(j float64) float64 { return 1 / factorial(j+1) })))
}

func (v unit) twoToThe(k vector) vector { return v.shift(v.plus(k, wholeNumbers+1023), 52) }

func (v unit) decay(x vector) (scale, rest vector) {
	k, rest := v.splitExp(v.xor(v.min(x, v.number(40)), v.constant(1<<63)))
	return v.twoToThe(k), rest
}

func (v unit) exp(x vector) vector {
	k, rest := v.splitExp(v.min(v.number(750), v.max(v.number(-750), x)))
	half := v.floor(v.mul(k, v.number(0.5)))
	return v.mul(v.mul(v.plus(rest, 1), v.twoToThe(half)), v.twoToThe(v.sub(k, half)))
}

func (v unit) turned(x vector, quarters float64) vector {
	const rest, lastRest = 6.123233995736766e-17, -1.4973849048591698e-33
	k := v.floor(v.fma(x, v.number(2/math.Pi), v.number(0.5)))
	r := v.fma(k, v.number(-lastRest), v.fma(k, v.number(-rest), v.fma(k, v.number(-math.Pi/2), x)))
	quadrant, square := v.plus(k, 1.5*wholeNumbers+quarters), v.mul(r, r)
	sineSeries := append(series(8, func(j float64) float64 { return -math.Pow(-1, j) / factorial(2*j+3) }), 0)
	sine := v.fma(v.mul(r, square), v.polynomial(square, sineSeries), r)
	cosine := v.polynomial(square, series(9, func(j float64) float64 { return math.Pow(-1, j) / factorial(2*j) }))
	isOdd := v.do(build.VPSUBQ, v.zero(), v.and(quadrant, v.constant(1)))
	y := v.xor(v.where(isOdd, cosine, sine), v.shift(v.shift(quadrant, -1), 63))
	return v.where(v.holds(v.and(x, v.constant(math.MaxInt64)), less, v.number(1e15)), y, v.number(math.NaN()))
}

func (v unit) ofLeaving(hazard vector) vector {
	scale, rest := v.decay(v.max(hazard, v.zero()))
	return v.sub(v.zero(), v.fma(scale, rest, v.plus(scale, -1)))
}

func (v unit) stirlingTail(x vector) vector {
	r := v.div(v.number(1), x)
	return v.mul(r, v.polynomial(v.mul(r, r), []float64{1. / 12, -1. / 360, 1. / 1260, -1. / 1680, 1. / 1188}))
}
