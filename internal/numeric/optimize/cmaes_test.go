package optimize

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestCMAES(t *testing.T) {
	// A quadratic valley along a diagonal, with a condition number of 10⁶.
	valley := func(x []float64) Score {
		along, across := x[0]+x[1]-1, x[0]-x[1]-0.2
		return Score{Objective: along*along + 1e6*across*across}
	}
	outside := func(x []float64) Score { return Score{Objective: (x[0]-2)*(x[0]-2) + (x[1]-0.3)*(x[1]-0.3)} }
	round := []float64{0.01, 0, 0, 0.01}
	for _, c := range []struct {
		name             string
		f                func([]float64) Score
		covariance, want []float64
	}{
		{"ill-conditioned", valley, round, []float64{0.6, 0.4}},
		{"Rosenbrock", rosenbrock, round, []float64{0.75, 0.75}},
		{"minimum on a bound", outside, round, []float64{1, 0.3}},
		{"singular first covariance", valley, []float64{0.01, 0.01, 0.01, 0.01}, []float64{0.6, 0.4}},
	} {
		t.Run(c.name, func(t *testing.T) {
			start := []float64{0.2, 0.9}
			best, converged, err := newProblem(c.f, 1).CMAES(Point{X: start, Score: c.f(start)}, mat.NewSymDense(2, c.covariance))
			if err != nil || !converged || !floats.EqualApprox(best.X, c.want, 1e-4) {
				t.Errorf("got %v, converged %v, error %v; want %v", best.X, converged, err, c.want)
			}
		})
	}
}
