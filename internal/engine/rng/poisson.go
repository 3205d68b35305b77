package rng

import (
	"math"

	"github.com/kermack/kermack/internal/numeric/elementary"
)

// Poisson draws a count from the Poisson distribution.
//
// A small mean takes inversion by sequential search, with P(0) = exp(−mean) and P(k + 1) = P(k) × mean / (k + 1).
// A large one takes transformed rejection with a squeeze: algorithm PTRS of Hörmann (1993), "The transformed rejection
// method for generating Poisson random variables". The constants a and b of the hat function, and the numbers, are the paper's.
func (s *Stream) Poisson(mean float64) (k float64) {
	if mean < inversionLimit {
		scale, rest := elementary.ExpNeg(mean)
		u := s.Uniform()
		for pmf := math.FMA(scale, rest, scale); u >= pmf && pmf > 0; k++ {
			u -= pmf
			pmf = float64(pmf * (mean / (k + 1)))
		}
		return k
	}
	b := math.FMA(2.53, math.Sqrt(mean), 0.931)
	a := math.FMA(0.02483, b, -0.059)
	for {
		u, v := s.Uniform()-0.5, s.Uniform()
		us := 0.5 - math.Abs(u) // the distance of u from the nearer end of its range
		k = math.Floor(math.FMA((a+a)/us+b, u, mean+0.43))
		if us >= 0.07 && v <= 0.9277-3.6224/(b-2) { // the squeeze
			return k
		}
		if k < 0 || us < 0.013 && v > us {
			continue
		}
		// Accept if v times the hat function is at most P(k). Both sides are multiplied
		// by √(2π (k + 1)), and arranged so that no large terms cancel.
		logPMF := math.FMA(k, elementary.LogRatio(mean, k+1), k+1-mean-stirlingCorrection(k+1))
		logLevel := elementary.LogRatio(v*(1.1239+1.1328/(b-3.4))*math.Sqrt(2*math.Pi*(k+1)), a/(us*us)+b)
		if logLevel <= logPMF {
			return k
		}
	}
}
