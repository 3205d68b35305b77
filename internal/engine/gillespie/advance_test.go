package gillespie

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// The survivors of a hazard h(t) are binomial, with p = exp(−∫h). Arrivals at a rate a(t) are Poisson, with the mean ∫a.
func TestAdvanceMoments(t *testing.T) {
	const runs, end = 3000, 2
	constant := math.Exp(-1)
	seasonal := math.Exp(-1 - (1-math.Cos(10))/10)
	for _, c := range []struct {
		name, model    string
		mean, variance float64
	}{
		{"direct method", "state X = 50; flow d: X -> = 0.5 * X", 50 * constant, 50 * constant * (1 - constant)},
		{"thinning of deaths", "state X = 50; flow d: X -> = (1 + sin(5 * t)) * X / 2", 50 * seasonal, 50 * seasonal * (1 - seasonal)},
		{"thinning of births", "state X; flow b: -> X = 6 * t^2", 16, 16},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := newFixture(t, c.model)
			sample := make([]float64, runs)
			for i := range sample {
				f.begin(i)
				f.advance(0, end)
				sample[i] = f.state[0]
			}
			mean, variance := stat.MeanVariance(sample, nil)
			// Four standard errors. That of the variance is for a normal sample, which these nearly are.
			if math.Abs(mean-c.mean) > 4*math.Sqrt(c.variance/runs) || math.Abs(variance/c.variance-1) > 4*math.Sqrt(2.0/runs) {
				t.Errorf("got the mean %v and the variance %v, want %v and %v", mean, variance, c.mean, c.variance)
			}
		})
	}
}

func TestAdvanceDoesNotDependOnItsStops(t *testing.T) {
	f := newFixture(t, "state S = 990, I = 10, R; infect f: S -> I = (1 + sin(t) / 2) * S * I / 1000; flow g: I -> R = 0.3 * I")
	f.begin(1)
	f.advance(0, 10)
	want := slices.Clone(f.state)
	f.begin(1)
	for i := range 80 {
		f.advance(float64(i)/8, float64(i+1)/8)
	}
	if !slices.Equal(f.state, want) || slices.Equal(want, f.start) {
		t.Errorf("from %v, got %v with stops and %v without", f.start, f.state, want)
	}
}

// The third birth makes the propensity negative.
func TestAdvanceBadPropensity(t *testing.T) {
	f := newFixture(t, "state X; flow b: -> X = 100 * (2.5 - X)")
	f.begin(1)
	_, outcome := f.advance(0, 10)
	if outcome != BadPropensity || f.state[0] != 3 {
		t.Errorf("got the outcome %v at X = %v", outcome, f.state[0])
	}
}
