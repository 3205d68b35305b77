package incidence

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/numeric/optimize"
)

// A trend is the Poisson regression of counts on time. A count's mean is the
// integral of exp(a + rate·t) over its period, which for periods of one length
// is the usual log-linear model.
type trend struct {
	rate       float64
	fitted     []float64
	dispersion float64 // Pearson's χ² over its degrees of freedom
	variance   float64 // of the rate; NaN if no degree of freedom is left
}

func regress(counts []Count) (t trend, err error) {
	values := make([]float64, len(counts))
	for i, c := range counts {
		values[i] = c.Value
	}
	total := floats.Sum(values)
	switch {
	case len(counts) < 2:
		return t, errors.New("it takes two counts or more")
	case total == 0:
		return t, errors.New("every count is 0")
	case total == values[0] || total == values[len(values)-1]:
		return t, errors.New("all the cases are in the first row, or all in the last")
	}
	// At the maximum, the cases expected have the same mean time as those observed.
	t.rate = crossing(func(rate float64) float64 {
		shares, centres := spread(counts, rate)
		return stat.Mean(centres, shares) - stat.Mean(centres, values)
	})
	shares, centres := spread(counts, t.rate)
	t.fitted = floats.ScaleTo(shares, total, shares)
	t.dispersion, t.variance = scatter(values, t.fitted, centres)
	return t, nil
}

// spread gives each period's share of the cases at a rate of growth, and their mean time, from the start of the first.
func spread(counts []Count, rate float64) (shares, centres []float64) {
	for _, c := range counts {
		// The logarithm of the mean of exp(x·u) for u in [-1, 1], and its derivative, the Langevin function.
		half := c.Days() / 2
		x := rate * half
		logMean, shift := x*x/6, x/3
		if size := math.Abs(x); size > 1e-4 {
			logMean, shift = size+math.Log(-math.Expm1(-2*size)/(2*size)), 1/math.Tanh(x)-1/x
		}
		middle := c.From - counts[0].From + half
		shares, centres = append(shares, rate*middle+math.Log(half)+logMean), append(centres, middle+half*shift)
	}
	sum := floats.LogSumExp(shares)
	for i := range shares {
		shares[i] = math.Exp(shares[i] - sum)
	}
	return shares, centres
}

// crossing finds where a rising function is 0. Level counts give exactly 0, not a rounding error with a doubling time.
func crossing(f func(float64) float64) float64 {
	if math.Abs(f(0)) < 1e-9 {
		return 0
	}
	reach := 1e-3
	for (f(-reach) >= 0 || f(reach) < 0) && reach < 1e9 {
		reach *= 4
	}
	return optimize.Root(f, -reach, reach, f(-reach), f(reach), 1e-13, 1e-13)
}

// scatter gives the dispersion, and the largest of three variances of the rate: Poisson, quasi-Poisson
// and the HC3 sandwich. The last holds also where the noise grows faster than the counts, as it mostly does.
func scatter(values, fitted, centres []float64) (dispersion, variance float64) {
	if len(values) < 3 {
		return math.NaN(), math.NaN()
	}
	offsets, total := slices.Clone(centres), floats.Sum(fitted)
	floats.AddConst(-stat.Mean(centres, fitted), offsets)
	var information, sandwich float64
	for i, x := range offsets {
		information += fitted[i] * x * x
	}
	for i, x := range offsets {
		if residual := values[i] - fitted[i]; residual != 0 {
			leverage := fitted[i] * (1/total + x*x/information)
			dispersion += residual * residual / fitted[i] / float64(len(values)-2)
			pull := x * residual / (1 - leverage) / information
			sandwich += pull * pull
		}
	}
	return dispersion, max(1/information, dispersion/information, sandwich)
}

// margin is half the width of an interval around an estimate, by Student's t.
func margin(level, variance float64, freedom int) float64 {
	if freedom < 1 {
		return math.NaN()
	}
	return math.Sqrt(variance) * distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile((1+level)/2)
}
