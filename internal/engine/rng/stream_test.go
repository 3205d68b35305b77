package rng

import (
	"math"
	"sort"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// chiSquare is a subtest of the goodness of fit of whole-numbered draws to a distribution, in up to 40 bins around its mean.
func chiSquare(t *testing.T, name string, mean, sd float64, cdf func(float64) float64, draw func() float64) {
	t.Run(name, func(t *testing.T) {
		const draws, minExpected = 200_000, 10
		var tops, expected []float64
		below := 0.0
		for top := math.Floor(mean - 4*sd); top < mean+5*sd+2; top += math.Ceil(sd / 4) {
			upTo := cdf(top)
			if draws*(upTo-below) >= minExpected && draws*(1-upTo) >= minExpected {
				tops = append(tops, top)
				expected = append(expected, draws*(upTo-below))
				below = upTo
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
		limit := distuv.ChiSquared{K: float64(len(tops))}.Quantile(0.9999)
		if len(tops) == 0 || statistic > limit {
			t.Errorf("chi-square is %.1f in %d bins, above %.1f", statistic, len(expected), limit)
		}
	})
}

// chiSquareNormal is chiSquare for counts with so large a variance that the test cannot tell them from normal.
func chiSquareNormal(t *testing.T, name string, mean, variance float64, draw func() float64) {
	d := distuv.Normal{Mu: mean - 0.5, Sigma: math.Sqrt(variance)} // with a continuity correction
	chiSquare(t, name, mean, d.Sigma, d.CDF, draw)
}

// The expected values are the first outputs of the authors' xoshiro256plusplus.c from this state.
func TestXoshiro256PlusPlus(t *testing.T) {
	s := Stream{A: 1, B: 2, C: 3, D: 4}
	for i, want := range []uint64{41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205, 9973669472204895162} {
		var got uint64
		s, got = s.next()
		if got != want {
			t.Errorf("output %d is %d, want %d", i, got, want)
		}
	}
}

// The expected values are the first outputs of the reference splitmix64.c from the state 0.
func TestSplitMix64(t *testing.T) {
	var state uint64
	for i, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4} {
		if got := splitMix64(&state); got != want {
			t.Errorf("output %d is %#x, want %#x", i, got, want)
		}
	}
}

func TestNewStream(t *testing.T) {
	run := 0
	cdf := func(k float64) float64 { return min(max(k+1, 0), 100) / 100 }
	chiSquare(t, "the first draws of successive runs are uniform", 49.5, 29, cdf, func() float64 {
		run++
		s := NewStream(4, run)
		return math.Floor(100 * s.Uniform())
	})
}

func TestEventsHaveExponentialWaits(t *testing.T) {
	s := NewStream(5, 0)
	events := make([]Event, 1)
	cdf := func(k float64) float64 { return max(1-math.Exp(-(k+1)/100), 0) }
	excessOver := func(threshold float64) func() float64 {
		return func() float64 {
			for {
				s.Events(events)
				if events[0].Wait >= threshold {
					return math.Floor(100 * (events[0].Wait - threshold))
				}
			}
		}
	}
	chiSquare(t, "all waits", 99.5, 100, cdf, excessOver(0))
	chiSquare(t, "the tail is memoryless", 99.5, 100, cdf, excessOver(4))
}
