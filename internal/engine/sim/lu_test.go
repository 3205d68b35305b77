package sim

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The expected solutions are from gonum's dense solver.
func TestLUSolver(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 2, 7, 30} {
		t.Run(fmt.Sprint("n=", n), func(t *testing.T) {
			const shift = 0.1 // small, so that rows must be exchanged
			jacobian := make([][]float64, n)
			scale, x := make([]float64, n), make([]float64, n)
			matrix := mat.NewDense(n, n, nil)
			for i := range n {
				jacobian[i] = make([]float64, n)
				for j := range n {
					if random.IntN(2) == 0 {
						jacobian[i][j] = random.NormFloat64()
					}
					matrix.Set(i, j, -jacobian[i][j])
				}
				matrix.Set(i, i, shift-jacobian[i][i])
				scale[i] = 0.5 + random.Float64()
				x[i] = random.NormFloat64()
			}
			var want mat.VecDense
			if err := want.SolveVec(matrix, mat.NewVecDense(n, x)); err != nil {
				t.Fatal(err)
			}
			lu := newLUSolver(n)
			lu.factor(shift, jacobian, scale)
			lu.solve(x)
			if !floats.EqualApprox(x, want.RawVector().Data, 1e-10) {
				t.Errorf("got %v, want %v", x, want.RawVector().Data)
			}
		})
	}
}

// The first unknown is exactly 0. Pivots chosen by size alone would mix the second equation's rounding error into it.
func TestLUSolverKeepsAnEmptyCellEmpty(t *testing.T) {
	lu := newLUSolver(2)
	lu.factor(1, [][]float64{{0.3, 0}, {-7.7, 0.9}}, []float64{1e-12, 1e6})
	x := []float64{0, 1e6 / 3}
	lu.solve(x)
	if x[0] != 0 {
		t.Errorf("got %v, want exactly 0", x[0])
	}
}
