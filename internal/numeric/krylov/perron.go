package krylov

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// PerronRoot returns the spectral radius of a matrix if that is one of its eigenvalues, as the Perron-Frobenius theorem
// ensures when no entry is negative. Otherwise, or if it does not converge, it returns NaN. It replaces the guess x
// by the eigenvector, of norm 1. The method is Arnoldi's, restarted from the Ritz vector.
func PerronRoot(a Operator, x []float64) float64 {
	const (
		maxBasis    = 60 // vectors, before a restart
		maxRestarts = 60
		tolerance   = 1e-12 // of ‖Ax − λx‖, relative to λ
	)
	for range maxRestarts {
		k := newArnoldi(a, x)
		hessenberg := mat.NewDense(maxBasis+1, maxBasis, nil)
		nextCheck := 4 // the eigenvalues of H are costly, so they are taken at sizes that grow by half
		for n := 1; n <= maxBasis; n++ {
			column := k.extend()
			for i, h := range column {
				hessenberg.Set(i, n-1, h)
			}
			if n < nextCheck && column[n] != 0 {
				continue
			}
			nextCheck = min(n+n/2, maxBasis)
			y := make([]float64, n)
			value, dominant := rightmostEigenpair(hessenberg.Slice(0, n, 0, n), y)
			clear(x)
			k.addCombination(x, y)
			residual := math.Abs(column[n] * y[n-1])
			if residual > tolerance*math.Abs(value) {
				continue
			}
			if !dominant {
				return math.NaN()
			}
			return value
		}
	}
	return math.NaN()
}

// DensePerronRoot is PerronRoot by a full eigendecomposition. It needs no guess in x, and stays
// accurate for a triangular matrix with a repeated eigenvalue, where Arnoldi's method does not.
func DensePerronRoot(a Operator, x []float64) float64 {
	n := len(x)
	transpose := mat.NewDense(n, n, nil)
	for j := range n {
		clear(x)
		x[j] = 1
		a(transpose.RawRowView(j), x)
	}
	if value, dominant := rightmostEigenpair(transpose.T(), x); dominant {
		return value
	}
	return math.NaN()
}

// rightmostEigenpair returns the greatest real part of an eigenvalue of m, and whether that equals the spectral radius.
// It puts the eigenvector in x, with norm 1 and a sum that is not negative.
func rightmostEigenpair(m mat.Matrix, x []float64) (value float64, dominant bool) {
	const tolerance = 1e-6 // relative, between the value and the spectral radius
	sum := mat.Sum(m)
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return math.NaN(), false
	}
	if len(x) == 1 {
		x[0] = 1
		return sum, sum >= 0
	}
	var eigen mat.Eigen
	if !eigen.Factorize(m, mat.EigenRight) {
		return math.NaN(), false
	}
	values := eigen.Values(nil)
	rightmost := 0
	radius := 0.0
	for i, v := range values {
		radius = max(radius, cmplx.Abs(v))
		if real(v) > real(values[rightmost]) {
			rightmost = i
		}
	}
	var vectors mat.CDense
	eigen.VectorsTo(&vectors)
	for i := range x {
		x[i] = real(vectors.At(i, rightmost))
	}
	floats.Scale(math.Copysign(1/floats.Norm(x, 2), floats.Sum(x)), x)
	value = real(values[rightmost])
	return value, value >= radius*(1-tolerance)
}

// EigenvalueDerivative returns wᵀg / wᵀx, where x is a unit eigenvector of A for the eigenvalue λ, and w is the left
// eigenvector. For g = (dA/dθ) x, that is dλ/dθ. It is NaN if a repeated eigenvalue leaves it undetermined.
//
// It does not compute w: the solution of (A − λI + λxxᵀ) y = g has wᵀg = λ (wᵀx) (xᵀy).
func EigenvalueDerivative(a Operator, lambda float64, x, g []float64) float64 {
	const tolerance = 1e-10
	deflated := func(dst, y []float64) {
		a(dst, y)
		floats.AddScaled(dst, -lambda, y)
		floats.AddScaled(dst, lambda*floats.Dot(x, y), x)
	}
	y := make([]float64, len(x))
	if !GMRES(deflated, y, g, tolerance) {
		return math.NaN()
	}
	return lambda * floats.Dot(x, y)
}
