package krylov

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Solve improves x until |b − Ax| is at most tolerance × |b|, by restarted GMRES
// (Saad and Schultz 1986). It reports whether it got there.
func Solve(a Operator, x, b []float64, tolerance float64) bool {
	const longest, restarts = 150, 20
	goal, residual, before := tolerance*floats.Norm(b, 2), make([]float64, len(b)), math.Inf(1)
	for range restarts {
		a(residual, x)
		size := floats.Norm(floats.SubTo(residual, b, residual), 2)
		if size <= goal || !(size < 0.99*before) {
			return size <= goal
		}
		before = size
		k := newArnoldi(a, residual)
		k.addTo(x, leastResidual(k, size, goal/2, min(longest, len(b))))
	}
	return false
}

// leastResidual extends a basis that begins with a residual of the given size, and
// returns the weights that leave least of it. Givens rotations keep the problem triangular.
func leastResidual(k *arnoldi, size, goal float64, longest int) []float64 {
	var columns [][]float64
	var cos, sin []float64
	right := []float64{size}
	for j := 0; j < longest && math.Abs(right[j]) > goal; j++ {
		column := k.extend()
		for i := range j {
			column[i], column[i+1] = cos[i]*column[i]+sin[i]*column[i+1], cos[i]*column[i+1]-sin[i]*column[i]
		}
		length := math.Hypot(column[j], column[j+1])
		if !(length > 0) {
			break
		}
		cos, sin = append(cos, column[j]/length), append(sin, column[j+1]/length)
		column[j], columns = length, append(columns, column)
		right = append(right[:j], cos[j]*right[j], -sin[j]*right[j])
	}
	weights := right[:len(columns)]
	for j := len(columns) - 1; j >= 0; j-- {
		weights[j] /= columns[j][j]
		floats.AddScaled(weights[:j], -weights[j], columns[j][:j])
	}
	return weights
}
