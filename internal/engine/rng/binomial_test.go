package rng

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// The cases lie on both sides of inversionLimit and of p = 1/2. The distribution function is gonum's.
func TestBinomial(t *testing.T) {
	s := NewStream(1, 0)
	for _, d := range []distuv.Binomial{
		{N: 1, P: 0.3}, {N: 1e6, P: 1e-9}, {N: 20, P: 0.45}, {N: 3e8, P: 3e-8}, {N: 31, P: 0.5}, {N: 32, P: 0.5},
		{N: 1e5, P: 1.6e-4}, {N: 100, P: 0.15}, {N: 1000, P: 0.97}, {N: 5e4, P: 0.02}, {N: 4e5, P: 0.5},
	} {
		name := fmt.Sprintf("n=%g p=%g", d.N, d.P)
		hazard := -math.Log1p(-d.P)
		chiSquare(t, name, d.Mean(), d.StdDev(), d.CDF, func() float64 { return s.Binomial(d.N, d.P) })
		chiSquare(t, name+" from a hazard", d.Mean(), d.StdDev(), d.CDF, func() float64 { return s.Binomial(d.N, ExitProbability(hazard)) })
	}
	chiSquareNormal(t, "huge count", 1.2e8, 8.4e7, func() float64 { return s.Binomial(4e8, 0.3) })
}

func TestBinomialDegenerate(t *testing.T) {
	s := NewStream(1, 0)
	for _, c := range []struct{ n, p, want float64 }{{0, 0.5, 0}, {-3, 0.5, 0}, {9, 0, 0}, {9, math.NaN(), 0}, {9, 1, 9}, {9, 1.5, 9}} {
		if got := s.Binomial(c.n, c.p); got != c.want {
			t.Errorf("Binomial(%v, %v) = %v, want %v", c.n, c.p, got, c.want)
		}
	}
}

func TestExitProbability(t *testing.T) {
	for _, hazard := range []float64{1e-300, 1e-9, 0.3, 5, 100, math.Inf(1)} {
		if got, want := ExitProbability(hazard), -math.Expm1(-hazard); !(math.Abs(got/want-1) <= 1e-15) {
			t.Errorf("ExitProbability(%v) = %v, want %v", hazard, got, want)
		}
	}
	for _, hazard := range []float64{0, -1, math.NaN()} {
		if got := ExitProbability(hazard); got != 0 {
			t.Errorf("ExitProbability(%v) = %v, want 0", hazard, got)
		}
	}
}

func TestStirlingCorrection(t *testing.T) {
	for _, c := range []struct{ x, tolerance float64 }{{1, 6e-4}, {6, 1e-11}, {50, 1e-11}} {
		logGamma, _ := math.Lgamma(c.x)
		want := logGamma - ((c.x-0.5)*math.Log(c.x) - c.x + math.Log(2*math.Pi)/2)
		if got := stirlingCorrection(c.x); !(math.Abs(got-want) <= c.tolerance) {
			t.Errorf("stirlingCorrection(%v) = %v, want %v", c.x, got, want)
		}
	}
}
