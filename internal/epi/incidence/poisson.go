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

// A poissonFit is the Poisson regression of counts on time. A count's mean is the integral of exp(a + rate·t)
// over its period, which for periods of one length is the usual log-linear model.
type poissonFit struct {
	rate       float64
	fitted     []float64
	dispersion float64 // Pearson's χ² over its degrees of freedom
	variance   float64 // of the rate; NaN if no degree of freedom is left
}

// fitPoisson finds the maximum-likelihood rate. The intercept is profiled out, since at the maximum the fitted counts
// have the observed total. The score equation that is left says that they also have the observed mean time.
func fitPoisson(counts []Count) (fit poissonFit, err error) {
	values := make([]float64, len(counts))
	for i, c := range counts {
		values[i] = c.Value
	}
	total := floats.Sum(values)
	switch {
	case len(counts) < 2:
		return fit, errors.New("it takes two counts or more")
	case total == 0:
		return fit, errors.New("every count is 0")
	case total == values[0] || total == values[len(values)-1]: // the rate would be infinite
		return fit, errors.New("all the cases are in the first row, or all in the last")
	}
	fit.rate = increasingRoot(func(rate float64) float64 {
		shares, meanTimes := expectedShares(counts, rate)
		return stat.Mean(meanTimes, shares) - stat.Mean(meanTimes, values)
	})
	shares, meanTimes := expectedShares(counts, fit.rate)
	fit.fitted = floats.ScaleTo(shares, total, shares)
	fit.dispersion, fit.variance = dispersionAndVariance(values, fit.fitted, meanTimes)
	return fit, nil
}

// expectedShares gives each period's share of the cases at a rate of growth,
// and the mean time of the cases within it, from the start of the first period.
func expectedShares(counts []Count, rate float64) (shares, meanTimes []float64) {
	for _, c := range counts {
		// logMean is the logarithm of the mean of exp(x·u) for u in [-1, 1], ln(sinh(x)/x).
		// Its derivative is the Langevin function. Near 0 both come from their Taylor series.
		half := c.Days() / 2
		x := rate * half
		logMean := x * x / 6
		langevin := x / 3
		size := math.Abs(x)
		if size > 1e-4 {
			logMean = size + math.Log(-math.Expm1(-2*size)/(2*size))
			langevin = 1/math.Tanh(x) - 1/x
		}
		middle := c.From - counts[0].From + half
		shares = append(shares, rate*middle+math.Log(half)+logMean) // in logarithms until they are normalised
		meanTimes = append(meanTimes, middle+half*langevin)
	}
	logTotal := floats.LogSumExp(shares)
	for i := range shares {
		shares[i] = math.Exp(shares[i] - logTotal)
	}
	return shares, meanTimes
}

// increasingRoot finds the root of an increasing function, in a bracket that it widens around 0.
// Constant counts give exactly 0, and not a rounding error that would have a doubling time.
func increasingRoot(f func(float64) float64) float64 {
	if math.Abs(f(0)) < 1e-9 {
		return 0
	}
	bound := 1e-3
	for (f(-bound) >= 0 || f(bound) < 0) && bound < 1e9 {
		bound *= 4
	}
	return optimize.Root(f, -bound, bound, f(-bound), f(bound), 1e-13, 1e-13)
}

// dispersionAndVariance gives the dispersion, and the largest of three variances of the rate: Poisson, quasi-Poisson
// and the HC3 sandwich. The last holds also where the noise grows faster than the counts, as it mostly does.
func dispersionAndVariance(values, fitted, times []float64) (dispersion, variance float64) {
	if len(values) < 3 {
		return math.NaN(), math.NaN()
	}
	total := floats.Sum(fitted)
	centred := slices.Clone(times) // so that the rate is orthogonal to the intercept
	floats.AddConst(-stat.Mean(times, fitted), centred)
	var information, sandwich float64
	for i, x := range centred {
		information += fitted[i] * x * x
	}
	for i, x := range centred {
		residual := values[i] - fitted[i]
		if residual == 0 {
			continue
		}
		leverage := fitted[i] * (1/total + x*x/information)
		dispersion += residual * residual / fitted[i] / float64(len(values)-2)
		influence := x * residual / (1 - leverage) / information
		sandwich += influence * influence
	}
	return dispersion, max(1/information, dispersion/information, sandwich)
}

// marginOfError is half the width of a confidence interval, by Student's t with df degrees of freedom.
func marginOfError(level, variance float64, df int) float64 {
	if df < 1 {
		return math.NaN()
	}
	return math.Sqrt(variance) * distuv.StudentsT{Sigma: 1, Nu: float64(df)}.Quantile((1+level)/2)
}
