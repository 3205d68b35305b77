package krylov

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The expected solutions are those of gonum's LU decomposition.
func TestGMRES(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name string
		a    *mat.Dense
	}{
		{"one unknown", matrix(1, random.NormFloat64)},
		{"zero diagonal", tridiagonal(2, 0, 1)},
		{"not symmetric", matrix(40, random.NormFloat64)},
		{"needs restarts", tridiagonal(300, 2.005, -1)},
	} {
		t.Run(c.name, func(t *testing.T) {
			n, _ := c.a.Dims()
			b, x := vector(n, random.NormFloat64), vector(n, random.NormFloat64)
			var want mat.VecDense
			if err := want.SolveVec(c.a, mat.NewVecDense(n, b)); err != nil {
				t.Fatal(err)
			}
			if !GMRES(operator(c.a), x, b, 1e-12) {
				t.Fatal("did not converge")
			}
			if distance := floats.Distance(x, want.RawVector().Data, 2); !(distance <= 1e-9*want.Norm(2)) {
				t.Errorf("the error is %v, in a solution of norm %v", distance, want.Norm(2))
			}
		})
	}
}

func TestGMRESReportsFailure(t *testing.T) {
	for name, a := range map[string]*mat.Dense{
		"no solution": mat.NewDense(2, 2, []float64{1, 0, 0, 0}),
		"zero matrix": mat.NewDense(2, 2, nil),
		"NaN":         tridiagonal(2, 1, math.NaN()),
	} {
		t.Run(name, func(t *testing.T) {
			if x := make([]float64, 2); GMRES(operator(a), x, ones(2), 1e-10) {
				t.Errorf("converged to %v", x)
			}
		})
	}
}
