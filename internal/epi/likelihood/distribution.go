package likelihood

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/numeric/elementary"
)

// A distribution is an observation distribution with the arguments a and b. If it takes one argument, b repeats a.
//
// Its log density is split into three terms, so that a fit computes each no more often than it changes:
//
//	ln p(y | a, b) = logDensity(y, a, b) + sharedTerm(b) − ln y!
//
// Only a distribution of counts has the last term.
type distribution struct {
	isCount        bool // its values are whole numbers
	allowsNegative bool // its values may be below 0
	excludesZero   bool // its values are never 0

	// logDensity is −∞ or NaN if y is impossible, and NaN if the arguments are invalid.
	logDensity func(y, a, b float64) float64
	// sharedTerm depends on b alone, which seldom changes from row to row. It may be nil.
	sharedTerm func(b float64) float64
	// centre is the value to plot as expected: the mean, or the median of a lognormal.
	centre func(a, b float64) float64
	// draw returns a random value. The arguments are valid.
	draw func(a, b float64, source rand.Source) float64
}

// distributions has every observation distribution, by its name in a model.
var distributions = map[string]*distribution{
	"poisson": {
		isCount:    true,
		logDensity: poissonLogDensity,
		centre:     firstArgument,
		draw:       drawPoisson,
	},
	"negbin": {
		isCount:    true,
		logDensity: negBinLogDensity,
		sharedTerm: negBinSharedTerm,
		centre:     firstArgument,
		draw:       drawNegBin,
	},
	"binomial": {
		isCount:    true,
		logDensity: binomialLogDensity,
		centre:     func(n, p float64) float64 { return n * p },
		draw:       drawBinomial,
	},
	"normal": {
		allowsNegative: true,
		logDensity:     normalLogDensity,
		centre:         firstArgument,
		draw:           drawNormal,
	},
	"lognormal": {
		excludesZero: true,
		logDensity:   logNormalLogDensity,
		centre:       func(meanlog, _ float64) float64 { return math.Exp(meanlog) },
		draw:         drawLogNormal,
	},
}

func firstArgument(a, _ float64) float64 { return a }

func (d *distribution) shared(b float64) float64 {
	if d.sharedTerm == nil {
		return 0
	}
	return d.sharedTerm(b)
}

// poissonLogDensity is y ln μ − μ.
func poissonLogDensity(y, mean, _ float64) float64 { return xLogY(y, mean) - mean }

func drawPoisson(mean, _ float64, source rand.Source) float64 {
	if mean == 0 {
		return 0
	}
	return distuv.Poisson{Lambda: mean, Src: source}.Rand()
}

// negBinLogDensity is for the negative binomial of mean μ and size k, whose variance is μ + μ²/k:
//
//	ln Γ(k + y) − ln Γ(k) + k ln(k / (k + μ)) + y ln(μ / (k + μ))
//
// Each ln Γ is written as Stirling's formula plus its error, and the large terms are cancelled
// algebraically, so that the result stays accurate and tends to Poisson's as k grows.
func negBinLogDensity(y, mean, size float64) float64 {
	switch {
	case math.IsInf(size, 1):
		return xLogY(y, mean) - mean
	case !(size > 0 && mean >= 0):
		return math.NaN()
	}
	return (size-0.5)*log1p(y/size) - size*log1p(mean/size) + xLogY(y, mean*(size+y)/(size+mean)) - y + stirlingError(size+y)
}

// negBinSharedTerm is what negBinLogDensity leaves out of −ln Γ(k).
func negBinSharedTerm(size float64) float64 {
	if !(size > 0) {
		return 0
	}
	return -stirlingError(size)
}

// drawNegBin draws from a Poisson distribution whose mean is gamma distributed.
func drawNegBin(mean, size float64, source rand.Source) float64 {
	if !math.IsInf(size, 1) && mean > 0 {
		mean = distuv.Gamma{Alpha: size, Beta: size / mean, Src: source}.Rand()
	}
	return drawPoisson(mean, 0, source)
}

// binomialLogDensity is ln n! − ln (n − y)! + y ln p + (n − y) ln(1 − p), where n need not be whole.
func binomialLogDensity(y, n, p float64) float64 {
	if !(y <= n) {
		return math.NaN()
	}
	return logGamma(n+1) - logGamma(n-y+1) + xLogY(y, p) + xLogY(n-y, 1-p)
}

func drawBinomial(n, p float64, source rand.Source) float64 {
	n = math.Round(n)
	if n == 0 || p == 0 || p == 1 {
		return n * p
	}
	return distuv.Binomial{N: n, P: p, Src: source}.Rand()
}

func normalLogDensity(y, mean, sd float64) float64 {
	z := (y - mean) / sd
	return -z*z/2 - math.Log(sd) - math.Log(2*math.Pi)/2
}

func drawNormal(mean, sd float64, source rand.Source) float64 {
	return distuv.Normal{Mu: mean, Sigma: sd, Src: source}.Rand()
}

func logNormalLogDensity(y, meanlog, sdlog float64) float64 {
	return normalLogDensity(math.Log(y), meanlog, sdlog) - math.Log(y)
}

func drawLogNormal(meanlog, sdlog float64, source rand.Source) float64 {
	return distuv.LogNormal{Mu: meanlog, Sigma: sdlog, Src: source}.Rand()
}

// xLogY is x ln y, where 0 ln 0 is 0.
func xLogY(x, y float64) float64 {
	if x == 0 && y >= 0 {
		return 0
	}
	return x * fastLog(y)
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// stirlingError is ln Γ(x) minus Stirling's formula, (x − 1/2) ln x − x + ln √2π, by its asymptotic series.
// The series needs x ≥ 8, so a smaller x is first shifted by the recurrence Γ(x + 1) = x Γ(x).
func stirlingError(x float64) float64 {
	if x < 8 {
		shifted := x + 8
		risingFactorial := (x + 1) * (x + 2) * (x + 3) * (x + 4) * (x + 5) * (x + 6) * (x + 7)
		square := shifted * shifted
		return stirlingError(shifted) + (x+0.5)*fastLog(shifted/x) + fastLog(square*square*square*shifted/risingFactorial) - 8
	}
	r := 1 / x
	s := r * r
	return r * (1./12 - s*(1./360-s*(1./1260-s*(1./1680-s*(1./1188-s*691/360360)))))
}

// fastLog is the natural logarithm. Away from overflow and underflow it is twice as fast as math.Log,
// which matters because a sampler takes millions.
func fastLog(x float64) float64 {
	if x > 1e-300 && x < 1e300 {
		return elementary.LogRatio(x, 1)
	}
	return math.Log(x)
}

// log1p is ln(1 + x) by fastLog, corrected for the rounding error of 1 + x.
func log1p(x float64) float64 {
	sum := 1 + x
	return fastLog(sum) + (x-(sum-1))/sum
}
