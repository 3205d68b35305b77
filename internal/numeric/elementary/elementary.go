// Package elementary has functions with no branches that matter, and every rounding spelt out, so
// that vector kernels can follow them bit for bit on any processor. They are good to two units in the last place.
package elementary

import "math"

const (
	exponentOfOne = 1023 << 52
	wholeNumbers  = 0x1p52 // from where a number's low bits count in ones
)

// Polynomial is c[0] + c[1] x + …, for an odd number of terms. The even and odd ones are summed side by side.
func Polynomial(x float64, c []float64) float64 {
	square, even, odd := x*x, c[len(c)-1], c[len(c)-2]
	for i := len(c) - 3; i > 0; i -= 2 {
		even, odd = math.FMA(even, square, c[i]), math.FMA(odd, square, c[i-1])
	}
	return math.FMA(odd, x, math.FMA(even, square, c[0]))
}

var (
	expm1Series  = []float64{1, 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, 1. / 362880, 1. / 3628800, 1. / 39916800, 1. / 479001600, 1. / 6227020800}
	sineSeries   = []float64{-1. / 6, 1. / 120, -1. / 5040, 1. / 362880, -1. / 39916800, 1. / 6227020800, -1. / 1307674368000, 1. / 355687428096000, 0}
	cosineSeries = []float64{1, -1. / 2, 1. / 24, -1. / 720, 1. / 40320, -1. / 3628800, 1. / 479001600, -1. / 87178291200, 1. / 20922789888000}
)

// LogRatio is ln(a / b) for positive numbers: e ln 2 + 2 atanh((a − 2ᵉb) / (a + 2ᵉb)), with e read off their bits.
func LogRatio(a, b float64) float64 {
	biased := (math.Float64bits(a) - math.Float64bits(b) + exponentOfOne + 1<<51) >> 52
	b = math.Float64frombits(math.Float64bits(b) + biased<<52 - exponentOfOne)
	s := (a - b) / (a + b)
	x := s * s
	square := x * x // this is Polynomial, unrolled for the series of atanh
	even := math.FMA(math.FMA(math.FMA(math.FMA(math.FMA(2./21, square, 2./17), square, 2./13), square, 2./9), square, 2./5), square, 2)
	odd := math.FMA(math.FMA(math.FMA(math.FMA(2./19, square, 2./15), square, 2./11), square, 2./7), square, 2./3)
	return math.FMA(s, math.FMA(odd, x, even), float64(int64(biased)-1023)*math.Ln2)
}

// splitExp gives exp(x) as 2ᵏ (1 + rest).
func splitExp(x float64) (k, rest float64) {
	const ln2Rest = 2.319046813846299558e-17 // what math.Ln2 leaves out
	k = math.Floor(math.FMA(x, math.Log2E, 0.5))
	r := math.FMA(k, -ln2Rest, math.FMA(k, -math.Ln2, x))
	return k, float64(r * Polynomial(r, expm1Series))
}

func twoToThe(k float64) float64 {
	return math.Float64frombits(math.Float64bits(k+(wholeNumbers+1023)) << 52)
}

// Decay splits exp(−x) into scale × (1 + rest), for x from 0 to 40. Past that it is as good as 0.
func Decay(x float64) (scale, rest float64) {
	k, rest := splitExp(-min(x, 40))
	return twoToThe(k), rest
}

// Exp scales in two halves, so that it reaches the least and the greatest numbers.
func Exp(x float64) float64 {
	k, rest := splitExp(min(max(x, -750), 750))
	half := math.Floor(k / 2)
	return float64((rest+1)*twoToThe(half)) * twoToThe(k-half)
}

// Sin is NaN beyond 10¹⁵, where an angle has lost its digits.
func Sin(x float64) float64 { return turned(x, 0) }

// Cos is NaN beyond 10¹⁵ too.
func Cos(x float64) float64 { return turned(x, 1) }

// turned is the sine of x and so many quarter turns.
func turned(x, quarters float64) float64 {
	const rest, lastRest = 6.123233995736766e-17, -1.4973849048591698e-33 // what π/2 leaves out as a float64
	if !(math.Abs(x) < 1e15) {
		return math.NaN()
	}
	k := math.Floor(math.FMA(x, 2/math.Pi, 0.5))
	r := math.FMA(k, -lastRest, math.FMA(k, -rest, math.FMA(k, -math.Pi/2, x)))
	quadrant, square := math.Float64bits(k+(1.5*wholeNumbers+quarters)), float64(r*r)
	y := 0.0
	if quadrant&1 == 0 {
		y = math.FMA(r*square, Polynomial(square, sineSeries), r)
	} else {
		y = Polynomial(square, cosineSeries)
	}
	return math.Float64frombits(math.Float64bits(y) ^ quadrant>>1<<63)
}
