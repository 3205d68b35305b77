package krylov

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Perron returns the spectral radius of a matrix if that is one of its
// eigenvalues, as it is where no entry is negative, and otherwise NaN. It
// replaces the guess x by the eigenvector, of length 1. The method is Arnoldi's,
// restarted from its best vector.
func Perron(a Operator, x []float64) float64 {
	const longest, restarts, tolerance = 60, 60, 1e-12
	for range restarts {
		k, hessenberg := newArnoldi(a, x), mat.NewDense(longest+1, longest, nil)
		for n, next := 1, 4; n <= longest; n++ {
			column := k.extend()
			for i, h := range column {
				hessenberg.Set(i, n-1, h)
			}
			if n < next && column[n] != 0 {
				continue
			}
			next = min(n+n/2, longest)
			weights := make([]float64, n)
			value, dominant := rightmost(hessenberg.Slice(0, n, 0, n), weights)
			clear(x)
			k.addTo(x, weights)
			switch residual := math.Abs(column[n] * weights[n-1]); {
			case residual > tolerance*math.Abs(value):
			case dominant:
				return value
			default:
				return math.NaN()
			}
		}
	}
	return math.NaN()
}

// DensePerron is Perron on the whole matrix. It needs no guess, and stays exact
// where a triangular matrix has one eigenvalue many times.
func DensePerron(a Operator, x []float64) float64 {
	n := len(x)
	columns := mat.NewDense(n, n, nil)
	for j := range n {
		clear(x)
		x[j] = 1
		a(columns.RawRowView(j), x)
	}
	if value, dominant := rightmost(columns.T(), x); dominant {
		return value
	}
	return math.NaN()
}

// rightmost finds the eigenvalue with the greatest real part, and puts its vector in x.
// It also reports whether that is real, and as far from 0 as any.
func rightmost(m mat.Matrix, x []float64) (value float64, dominant bool) {
	if sum := mat.Sum(m); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return math.NaN(), false
	} else if len(x) == 1 {
		x[0] = 1
		return sum, sum >= 0
	}
	var eigen mat.Eigen
	if !eigen.Factorize(m, mat.EigenRight) {
		return math.NaN(), false
	}
	values, best, radius := eigen.Values(nil), 0, 0.0
	for i, v := range values {
		radius = max(radius, cmplx.Abs(v))
		if real(v) > real(values[best]) {
			best = i
		}
	}
	var vectors mat.CDense
	eigen.VectorsTo(&vectors)
	for i := range x {
		x[i] = real(vectors.At(i, best))
	}
	floats.Scale(math.Copysign(1/floats.Norm(x, 2), floats.Sum(x)), x)
	value = real(values[best])
	return value, value >= radius*(1-1e-6)
}

// Along returns how much of the unit eigenvector x, whose eigenvalue is given, there is
// in g: wᵀg / wᵀx for the left eigenvector w. If g is a change in the matrix times x,
// that is the change in the eigenvalue. It is NaN if a tie leaves this open.
//
// It needs no w, for (A − λ + λxxᵀ) y = g gives wᵀg = λ wᵀx xᵀy.
func Along(a Operator, value float64, x, g []float64) float64 {
	bordered := func(dst, y []float64) {
		a(dst, y)
		floats.AddScaled(dst, -value, y)
		floats.AddScaled(dst, value*floats.Dot(x, y), x)
	}
	y := make([]float64, len(x))
	if !Solve(bordered, y, g, 1e-10) {
		return math.NaN()
	}
	return value * floats.Dot(x, y)
}
