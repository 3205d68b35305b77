package optimize_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/numeric/optimize"
)

func TestKnownMinima(t *testing.T) {
	for name, c := range map[string]struct {
		dimensions int
		f          func(x []float64) optimize.Score
		want       float64
	}{
		"Rosenbrock's valley": {8, func(x []float64) (s optimize.Score) {
			for i := 1; i < len(x); i++ {
				a, b := 4*x[i-1]-2, 4*x[i]-2
				s.Objective += 100*(b-a*a)*(b-a*a) + (1-a)*(1-a)
			}
			return s
		}, 0},
		"Rastrigin's many hollows": {3, func(x []float64) (s optimize.Score) {
			for _, u := range x {
				u = 10*u - 4
				s.Objective += u*u + 10 - 10*math.Cos(2*math.Pi*u)
			}
			return s
		}, 0},
		"a notch in a plain": {1, func(x []float64) optimize.Score {
			return optimize.Score{Objective: min(1, 500*math.Abs(x[0]-0.71))}
		}, 0},
		"a curved constraint": {6, func(x []float64) (s optimize.Score) {
			for _, u := range x {
				s.Objective, s.Violation = s.Objective-u, s.Violation+u*u
			}
			s.Violation = max(s.Violation-1, 0)
			return s
		}, -math.Sqrt(6)},
		"a budget, spent to the bounds": {10, func(x []float64) (s optimize.Score) {
			for i, u := range x {
				s.Objective, s.Violation = s.Objective-float64(i)*u, s.Violation+u
			}
			s.Violation = max(s.Violation-2.5, 0)
			return s
		}, -(9 + 8 + 3.5)},
	} {
		for seed := range uint64(3) {
			p := optimize.Problem{
				Random: rand.New(rand.NewPCG(seed, 0)), Resolution: func(float64) float64 { return 1e-9 },
				Evaluate: func(points [][]float64) (scores []optimize.Score, _ error) {
					for _, x := range points {
						scores = append(scores, c.f(x))
					}
					return scores, nil
				},
			}
			scattered, _ := p.Score(batch.Scatter(c.dimensions, 1024*c.dimensions, seed))
			if best, settled, _ := p.Minimise(scattered); !settled || best.Violation > 0 || best.Objective > c.want+1e-5 {
				t.Errorf("%s, seed %d: got %v, settled %v, want %v", name, seed, best.Score, settled, c.want)
			}
		}
	}
}

func TestRoot(t *testing.T) {
	f := func(x float64) float64 { return math.Exp(x) - 1000 }
	if got := optimize.Root(f, 0, 700, f(0), f(700), 1e-13, 1e-13); math.Abs(got-math.Log(1000)) > 1e-11 {
		t.Errorf("got %v, want ln 1000", got)
	}
}
