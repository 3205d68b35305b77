// Package krylov solves linear systems and eigenproblems for a matrix A that is known only by its
// products with vectors (Saad 2003, Iterative Methods for Sparse Linear Systems).
//
// Its methods look for their answer in the Krylov subspace, the span of x, Ax, A²x, …, Aⁿ⁻¹x.
// The Arnoldi iteration builds an orthonormal basis Qₙ of that space, and an (n+1) × n upper Hessenberg matrix H with
//
//	A Qₙ = Qₙ₊₁ H
//
// so that a small problem in H stands for the large one in A. GMRES solves a least-squares problem in H.
// PerronRoot takes the eigenvalues of its first n rows, the Ritz values, as estimates of those of A.
// Both restart from their best vector when the basis grows too long.
package krylov

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Operator sets dst to the product of a square matrix and x.
type Operator func(dst, x []float64)

// arnoldi is the state of an Arnoldi iteration.
type arnoldi struct {
	a     Operator
	basis [][]float64 // orthonormal
}

// newArnoldi starts a basis with the direction of x.
func newArnoldi(a Operator, x []float64) *arnoldi {
	first := slices.Clone(x)
	floats.Scale(1/floats.Norm(x, 2), first)
	return &arnoldi{a: a, basis: [][]float64{first}}
}

// extend multiplies the last basis vector by A, orthogonalises the product against the basis, and appends it.
// It returns the new column of H. The last entry is 0 at a breakdown: the basis then spans an invariant subspace.
func (k *arnoldi) extend() []float64 {
	const breakdown = 1e-15 // a remainder below this fraction of the product is rounding error
	n := len(k.basis)
	v := make([]float64, len(k.basis[0]))
	column := make([]float64, n+1)
	k.a(v, k.basis[n-1])
	norm := floats.Norm(v, 2)
	for range 2 { // modified Gram-Schmidt needs a second pass to be orthogonal to working precision
		for i, q := range k.basis {
			projection := floats.Dot(q, v)
			floats.AddScaled(v, -projection, q)
			column[i] += projection
		}
	}
	if remainder := floats.Norm(v, 2); !(remainder <= breakdown*norm) {
		column[n] = remainder
		floats.Scale(1/remainder, v)
	}
	k.basis = append(k.basis, v)
	return column
}

// addCombination adds Q y to x.
func (k *arnoldi) addCombination(x, y []float64) {
	for i, weight := range y {
		floats.AddScaled(x, weight, k.basis[i])
	}
}
