package rng

import (
	"fmt"
	"math"
	"sort"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// chiSquare compares draws with a distribution, in up to 40 bins around its mean.
func chiSquare(t *testing.T, name string, mean, sd float64, cdf func(float64) float64, draw func() float64) {
	const draws = 200_000
	var tops, expected []float64
	below := 0.0
	for top := math.Floor(mean - 4*sd); top < mean+5*sd+2; top += math.Ceil(sd / 4) {
		if upTo := cdf(top); draws*(upTo-below) >= 10 && draws*(1-upTo) >= 10 {
			tops, expected, below = append(tops, top), append(expected, draws*(upTo-below)), upTo
		}
	}
	expected = append(expected, draws*(1-below))
	counts := make([]float64, len(expected))
	for range draws {
		counts[sort.SearchFloat64s(tops, draw())]++
	}
	statistic := 0.0
	for i, e := range expected {
		statistic += (counts[i] - e) * (counts[i] - e) / e
	}
	if limit := (distuv.ChiSquared{K: float64(len(tops))}).Quantile(0.9999); len(tops) == 0 || statistic > limit {
		t.Errorf("%s: chi-square is %.1f in %d bins, above %.1f", name, statistic, len(expected), limit)
	}
}

func TestBinomialInEachRegime(t *testing.T) {
	s := NewStream(1, 0)
	for _, c := range [][2]float64{{1, 0.3}, {1e6, 1e-9}, {20, 0.45}, {3e8, 3e-8}, {31, 0.5}, {32, 0.5}, {1e5, 1.6e-4}, {100, 0.15}, {1000, 0.97}, {5e4, 0.02}, {4e5, 0.5}} {
		n, p := c[0], c[1]
		d := distuv.Binomial{N: n, P: p}
		chiSquare(t, fmt.Sprint("Binomial", c), d.Mean(), d.StdDev(), d.CDF, func() float64 { return s.Binomial(n, p) })
		chiSquare(t, fmt.Sprint("Leaving", c), d.Mean(), d.StdDev(), d.CDF, func() float64 { return s.Binomial(n, OfLeaving(-math.Log1p(-p))) })
	}
}

// With so large a variance the normal distribution is exact to far more than the test can see.
func TestHugeCounts(t *testing.T) {
	s := NewStream(2, 0)
	for name, c := range map[string]struct {
		mean, variance float64
		draw           func() float64
	}{
		"Binomial": {1.2e8, 8.4e7, func() float64 { return s.Binomial(4e8, 0.3) }},
		"Poisson":  {5e8, 5e8, func() float64 { return s.Poisson(5e8) }},
	} {
		d := distuv.Normal{Mu: c.mean - 0.5, Sigma: math.Sqrt(c.variance)}
		chiSquare(t, name, c.mean, d.Sigma, d.CDF, c.draw)
	}
}

func TestPoissonInEachRegime(t *testing.T) {
	s := NewStream(3, 0)
	for _, mean := range []float64{0.001, 0.7, 15.9, 16, 60, 5000} {
		d := distuv.Poisson{Lambda: mean}
		chiSquare(t, fmt.Sprint("Poisson ", mean), mean, d.StdDev(), d.CDF, func() float64 { return s.Poisson(mean) })
	}
}

func TestTheFirstDrawsOfStreamsAreUniform(t *testing.T) {
	run := 0
	chiSquare(t, "Uniform", 49.5, 29, func(k float64) float64 { return min(max(k+1, 0), 100) / 100 }, func() float64 {
		run++
		s := NewStream(4, run)
		return math.Floor(100 * s.Uniform())
	})
}

func TestWaitsAreExponential(t *testing.T) {
	s, events := NewStream(5, 0), make([]Event, 1)
	for _, from := range []float64{0, 4} { // the whole, and the tail, which has no memory
		chiSquare(t, "Wait", 99.5, 100, func(k float64) float64 { return max(1-math.Exp(-(k+1)/100), 0) }, func() float64 {
			for s.Events(events); events[0].Wait < from; {
				s.Events(events)
			}
			return math.Floor(100 * (events[0].Wait - from))
		})
	}
}
