package likelihood

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/numeric/elementary"
)

// A noise is the distribution of an observation, given its two arguments. Poisson has its one twice.
type noise struct {
	isCount bool
	// logDensity leaves out −ln y! for a count, and what ofSecond gives. It is −∞ or NaN where y cannot happen.
	logDensity func(y, a, b float64) float64
	centre     func(a, b float64) float64
	draw       func(a, b float64, source rand.Source) float64
}

// ofSecond is the part of a log density that the second argument alone decides. That seldom changes from row to row.
func ofSecond(name string, b float64) float64 {
	if name != "negbin" || !(b > 0) {
		return 0
	}
	return -gammaTail(b)
}

func first(a, _ float64) float64 { return a }

var noises = map[string]noise{
	"poisson": {true, func(y, mean, _ float64) float64 { return timesLog(y, mean) - mean }, first, poisson},
	"negbin": {true, negativeBinomial, first, func(mean, size float64, source rand.Source) float64 {
		if !math.IsInf(size, 1) && mean > 0 {
			mean = distuv.Gamma{Alpha: size, Beta: size / mean, Src: source}.Rand()
		}
		return poisson(mean, 0, source)
	}},
	"binomial": {true, binomial, func(n, p float64) float64 { return n * p }, func(n, p float64, source rand.Source) float64 {
		n = math.Round(n)
		if n == 0 || p == 0 || p == 1 {
			return n * p
		}
		return distuv.Binomial{N: n, P: p, Src: source}.Rand()
	}},
	"normal": {false, normal, first, func(mean, sd float64, source rand.Source) float64 {
		return distuv.Normal{Mu: mean, Sigma: sd, Src: source}.Rand()
	}},
	"lognormal": {
		false,
		func(y, meanlog, sdlog float64) float64 { return normal(math.Log(y), meanlog, sdlog) - math.Log(y) },
		func(meanlog, _ float64) float64 { return math.Exp(meanlog) },
		func(meanlog, sdlog float64, source rand.Source) float64 {
			return distuv.LogNormal{Mu: meanlog, Sigma: sdlog, Src: source}.Rand()
		},
	},
}

// timesLog is y ln x, where 0 ln 0 is 0.
func timesLog(y, x float64) float64 {
	if y == 0 && x >= 0 {
		return 0
	}
	return y * log(x)
}

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

func poisson(mean, _ float64, source rand.Source) float64 {
	if mean == 0 {
		return 0
	}
	return distuv.Poisson{Lambda: mean, Src: source}.Rand()
}

// negativeBinomial is written so as to pass smoothly into Poisson's as the size grows.
func negativeBinomial(y, mean, size float64) float64 {
	switch {
	case math.IsInf(size, 1):
		return timesLog(y, mean) - mean
	case !(size > 0 && mean >= 0):
		return math.NaN()
	}
	return (size-0.5)*logOnePlus(y/size) - size*logOnePlus(mean/size) + timesLog(y, mean*(size+y)/(size+mean)) - y + gammaTail(size+y)
}

// gammaTail is ln Γ(x) less Stirling's formula, (x − 1/2) ln x − x + ln √2π. A small x is first raised by 8.
func gammaTail(x float64) float64 {
	if x < 8 {
		raised, rising := x+8, (x+1)*(x+2)*(x+3)*(x+4)*(x+5)*(x+6)*(x+7)
		square := raised * raised
		return gammaTail(raised) + (x+0.5)*log(raised/x) + log(square*square*square*raised/rising) - 8
	}
	r := 1 / x
	s := r * r
	return r * (1./12 - s*(1./360-s*(1./1260-s*(1./1680-s*(1./1188-s*691/360360)))))
}

// log is math.Log, and twice as fast for ordinary numbers, which a sampler takes millions of.
func log(x float64) float64 {
	if x > 1e-300 && x < 1e300 {
		return elementary.LogRatio(x, 1)
	}
	return math.Log(x)
}

// logOnePlus adds back what rounding takes from 1 + x.
func logOnePlus(x float64) float64 {
	sum := 1 + x
	return log(sum) + (x-(sum-1))/sum
}

func binomial(y, n, p float64) float64 {
	if !(y <= n) {
		return math.NaN()
	}
	return logGamma(n+1) - logGamma(n-y+1) + timesLog(y, p) + timesLog(n-y, 1-p)
}

func normal(y, mean, sd float64) float64 {
	z := (y - mean) / sd
	return -z*z/2 - math.Log(sd) - math.Log(2*math.Pi)/2
}
