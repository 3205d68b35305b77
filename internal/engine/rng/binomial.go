package rng

import (
	"math"

	"github.com/kermack/kermack/internal/numeric/elementary"
)

// inversionLimit is the mean below which the binomial and Poisson samplers use inversion, which is then faster than rejection.
// From this mean on, the small counts at which stirlingCorrection is inaccurate have a negligible probability.
const inversionLimit = 16

// ExitProbability returns 1 − exp(−hazard), the probability of leaving a compartment during a step
// with that cumulative hazard. It is 0 unless the hazard is positive.
func ExitProbability(hazard float64) float64 {
	if !(hazard > 0) {
		return 0
	}
	scale, rest := elementary.ExpNeg(hazard)
	return 0 - math.FMA(scale, rest, scale-1)
}

// Binomial draws the number of successes in n trials of probability p. It is 0 unless both are positive.
func (s *Stream) Binomial(n, p float64) (k float64) {
	if !(p > 0 && n > 0) {
		return 0
	}
	// Both methods count the rarer outcome.
	rarer := max(min(p, 1-p), 0)
	mean := float64(n * rarer)
	if mean < inversionLimit {
		k = binomialInversion(s.Uniform(), n, rarer, mean)
	} else {
		k = s.binomialBTRS(n, rarer, mean)
	}
	if p > 0.5 {
		return n - k
	}
	return k
}

// binomialInversion returns the least k whose cumulative probability exceeds u, by sequential search:
//
//	P(0) = qⁿ,  P(k + 1) = P(k) × (n − k) / (k + 1) × p / q,  q = 1 − p
func binomialInversion(u, n, p, mean float64) (k float64) {
	if u < 1-mean { // P(0) ≥ 1 − mean, which often saves the exponential
		return 0
	}
	q := 1 - p
	roundingError := p - (1 - q) // of q
	scale, rest := elementary.ExpNeg(n * (elementary.LogRatio(1, q) + roundingError))
	pmf := math.FMA(scale, rest, scale)
	odds := p / q
	for ; pmf <= u && k < n && pmf > 0; k++ {
		u -= pmf
		pmf = float64(pmf * ((n - k) * odds / (k + 1)))
	}
	return k
}

// binomialBTRS is transformed rejection with a squeeze, for p ≤ 1/2: algorithm BTRS of Hörmann (1993),
// "The generation of binomial random variates". The constants a and b of the hat function, and the numbers, are the paper's.
func (s *Stream) binomialBTRS(n, p, mean float64) float64 {
	sd := math.Sqrt(mean * (1 - p))
	b := math.FMA(2.53, sd, 1.15)
	a := math.FMA(0.01, p, math.FMA(0.0248, b, -0.0873))
	atMode := math.NaN() // binomialNegLogPMF at the mode, computed only if the squeeze fails
	for {
		u, v := s.Uniform()-0.5, s.Uniform()
		us := 0.5 - math.Abs(u) // the distance of u from the nearer end of its range
		k := math.Floor(math.FMA((a+a)/us+b, u, mean+0.5))
		if !(0 <= k && k <= n) {
			continue
		}
		if 0.07 <= us && v*b <= math.FMA(0.92, b, -4.2) { // the squeeze
			return k
		}
		if math.IsNaN(atMode) {
			atMode = binomialNegLogPMF(math.Floor(mean+p), n, p)
		}
		// Accept if v times the hat function is at most P(k) / P(mode).
		square := us * us
		logLevel := elementary.LogRatio(v*((2.83+5.1/b)*sd)*square, math.FMA(b, square, a))
		if logLevel <= atMode-binomialNegLogPMF(k, n, p) {
			return k
		}
	}
}

// binomialNegLogPMF returns −ln P(k), up to a constant that does not depend on k. It is Stirling's formula,
// arranged to take logarithms only of ratios near 1, so that no large terms cancel.
func binomialNegLogPMF(k, n, p float64) float64 {
	term := func(count, probability float64) float64 {
		return math.FMA(count+0.5, elementary.LogRatio(count+1, float64((n+2)*probability)), stirlingCorrection(count+1))
	}
	return term(k, p) + term(n-k, 1-p)
}

// stirlingCorrection returns ln Γ(x) − ((x − ½) ln x − x + ½ ln 2π). Its error is below 1e-11 from x = 6 on, and about 5e-4 at 1.
func stirlingCorrection(x float64) float64 {
	r := 1 / x
	return float64(r * elementary.Polynomial(r*r, stirlingSeries))
}

// stirlingSeries has the coefficients of 1/x, 1/x³, 1/x⁵, … in stirlingCorrection.
var stirlingSeries = []float64{1. / 12, -1. / 360, 1. / 1260, -1. / 1680, 1. / 1188}
