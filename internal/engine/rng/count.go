package rng

import (
	"math"

	"github.com/kermack/kermack/internal/numeric/elementary"
)

// byInversion is the mean below which to add up probabilities is quicker than rejection.
// Above it, the counts at which stirlingTail is rough have next to no chance.
const byInversion = 16

// Binomial is the number of successes in n trials.
func (s *Stream) Binomial(n, p float64) (k float64) {
	if !(p > 0 && n > 0) {
		return 0
	}
	lesser := max(min(p, 1-p), 0)
	if mean := float64(n * lesser); mean < byInversion {
		k = invertBinomial(s.Uniform(), n, lesser, mean)
	} else {
		k = s.rejectBinomial(n, lesser, mean)
	}
	if p > 0.5 {
		return n - k
	}
	return k
}

// invertBinomial walks up from the chance of 0, which is at least 1 − mean.
func invertBinomial(u, n, p, mean float64) (k float64) {
	if u < 1-mean {
		return 0
	}
	q := 1 - p
	scale, rest := elementary.Decay(n * (elementary.LogRatio(1, q) + (p - (1 - q)))) // the last term is what rounding took from q
	for chance, odds := math.FMA(scale, rest, scale), p/q; chance <= u && k < n && chance > 0; k++ {
		u -= chance
		chance = float64(chance * ((n - k) * odds / (k + 1)))
	}
	return k
}

// rejectBinomial is algorithm BTRS of Hörmann (1993), for p ≤ 1/2.
func (s *Stream) rejectBinomial(n, p, mean float64) float64 {
	sd := math.Sqrt(mean * (1 - p))
	b := math.FMA(2.53, sd, 1.15)
	a, atMode := math.FMA(0.01, p, math.FMA(0.0248, b, -0.0873)), math.NaN()
	for {
		u, v := s.Uniform()-0.5, s.Uniform()
		edge := 0.5 - math.Abs(u)
		k := math.Floor(math.FMA((a+a)/edge+b, u, mean+0.5))
		switch {
		case !(0 <= k && k <= n):
			continue
		case 0.07 <= edge && v*b <= math.FMA(0.92, b, -4.2):
			return k
		case math.IsNaN(atMode):
			atMode = rarity(math.Floor(mean+p), n, p)
		}
		if square := edge * edge; elementary.LogRatio(v*((2.83+5.1/b)*sd)*square, math.FMA(b, square, a)) <= atMode-rarity(k, n, p) {
			return k
		}
	}
}

// rarity is minus the logarithm of the chance of k, but for a constant. Its ratios are near 1, so that nothing large cancels.
func rarity(k, n, p float64) float64 {
	part := func(count, share float64) float64 {
		return math.FMA(count+0.5, elementary.LogRatio(count+1, float64((n+2)*share)), stirlingTail(count+1))
	}
	return part(k, p) + part(n-k, 1-p)
}

// Poisson draws by inversion, or by algorithm PTRS of Hörmann (1993).
func (s *Stream) Poisson(mean float64) (k float64) {
	if mean < byInversion {
		scale, rest := elementary.Decay(mean)
		for u, chance := s.Uniform(), math.FMA(scale, rest, scale); u >= chance && chance > 0; k++ {
			u -= chance
			chance = float64(chance * (mean / (k + 1)))
		}
		return k
	}
	b := math.FMA(2.53, math.Sqrt(mean), 0.931)
	a := math.FMA(0.02483, b, -0.059)
	for {
		u, v := s.Uniform()-0.5, s.Uniform()
		edge := 0.5 - math.Abs(u)
		k = math.Floor(math.FMA((a+a)/edge+b, u, mean+0.43))
		if edge >= 0.07 && v <= 0.9277-3.6224/(b-2) {
			return k
		}
		if k < 0 || edge < 0.013 && v > edge {
			continue
		}
		// The logarithm of the chance of k, times √(2π (k + 1)), arranged so that nothing large cancels.
		logChance := math.FMA(k, elementary.LogRatio(mean, k+1), k+1-mean-stirlingTail(k+1))
		if elementary.LogRatio(v*(1.1239+1.1328/(b-3.4))*math.Sqrt(2*math.Pi*(k+1)), a/(edge*edge)+b) <= logChance {
			return k
		}
	}
}

// OfLeaving is the chance 1 − exp(−hazard), or 0 unless the hazard is positive.
func OfLeaving(hazard float64) float64 {
	if !(hazard > 0) {
		return 0
	}
	scale, rest := elementary.Decay(hazard)
	return 0 - math.FMA(scale, rest, scale-1)
}

// stirlingTail is ln Γ(x) less Stirling's formula. It is good to 1e-11 from 6 on, and to 5e-4 at 1.
func stirlingTail(x float64) float64 {
	r := 1 / x
	return float64(r * elementary.Polynomial(r*r, stirlingSeries))
}

var stirlingSeries = []float64{1. / 12, -1. / 360, 1. / 1260, -1. / 1680, 1. / 1188}
