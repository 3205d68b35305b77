// Package krylov solves linear systems and eigenproblems that are known only by
// their products with vectors (Saad 2003, Iterative Methods for Sparse Linear Systems).
package krylov

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Operator sets dst to the product of a square matrix and x.
type Operator func(dst, x []float64)

// arnoldi grows an orthonormal basis of x, Ax, A²x, …
type arnoldi struct {
	a     Operator
	basis [][]float64
}

func newArnoldi(a Operator, x []float64) *arnoldi {
	first := slices.Clone(x)
	floats.Scale(1/floats.Norm(x, 2), first)
	return &arnoldi{a, [][]float64{first}}
}

// extend adds a vector, and returns the product of A and the one before it in
// the new basis. Its last entry is 0 if the product holds nothing new.
func (k *arnoldi) extend() []float64 {
	last := len(k.basis)
	v, column := make([]float64, len(k.basis[0])), make([]float64, last+1)
	k.a(v, k.basis[last-1])
	whole := floats.Norm(v, 2)
	for range 2 { // Gram-Schmidt needs a second pass to be exact
		for i, q := range k.basis {
			part := floats.Dot(q, v)
			floats.AddScaled(v, -part, q)
			column[i] += part
		}
	}
	if rest := floats.Norm(v, 2); !(rest <= 1e-15*whole) {
		column[last] = rest
		floats.Scale(1/rest, v)
	}
	k.basis = append(k.basis, v)
	return column
}

// addTo adds a weighted sum of the basis to x.
func (k *arnoldi) addTo(x, weights []float64) {
	for i, weight := range weights {
		floats.AddScaled(x, weight, k.basis[i])
	}
}
