package krylov

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func operator(m mat.Matrix) Operator {
	return func(dst, x []float64) { mat.NewVecDense(len(dst), dst).MulVec(m, mat.NewVecDense(len(x), x)) }
}

func vector(n int, draw func() float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = draw()
	}
	return x
}

func matrix(n int, draw func() float64) *mat.Dense { return mat.NewDense(n, n, vector(n*n, draw)) }

func ones(n int) []float64 { return vector(n, func() float64 { return 1 }) }

// tridiagonal has the eigenvalues diagonal + 2 offDiagonal cos(kπ / (n + 1)), for k from 1 to n.
func tridiagonal(n int, diagonal, offDiagonal float64) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	for i := range n {
		m.Set(i, i, diagonal)
		if i > 0 {
			m.Set(i, i-1, offDiagonal)
			m.Set(i-1, i, offDiagonal)
		}
	}
	return m
}

func TestArnoldi(t *testing.T) {
	t.Run("Q is orthonormal and AQ = QH", func(t *testing.T) {
		const n = 30
		a := operator(matrix(n, rand.New(rand.NewPCG(1, 2)).NormFloat64))
		k := newArnoldi(a, ones(n))
		for j := range 20 {
			got, want := make([]float64, n), make([]float64, n)
			k.addCombination(got, k.extend())
			a(want, k.basis[j])
			if !floats.EqualApprox(got, want, 1e-13) {
				t.Fatalf("column %d of QH is %v, want %v", j, got, want)
			}
		}
		for i, q := range k.basis {
			if norm := floats.Norm(q, 2); math.Abs(norm-1) > 1e-14 {
				t.Errorf("vector %d has norm %v", i, norm)
			}
			for j, earlier := range k.basis[:i] {
				if dot := floats.Dot(q, earlier); math.Abs(dot) > 1e-14 {
					t.Errorf("vectors %d and %d have the product %v", i, j, dot)
				}
			}
		}
	})
	t.Run("an eigenvector breaks down at once", func(t *testing.T) {
		column := newArnoldi(operator(tridiagonal(2, 2, 1)), ones(2)).extend()
		if math.Abs(column[0]-3) > 1e-14 || column[1] != 0 {
			t.Errorf("got %v, want [3 0]", column)
		}
	})
}
