package krylov

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// GMRES solves Ax = b by the restarted generalised minimal residual method (Saad and Schultz 1986).
// It improves the guess x until ‖b − Ax‖ ≤ tolerance × ‖b‖, and reports whether it converged.
func GMRES(a Operator, x, b []float64, tolerance float64) bool {
	const (
		maxBasis    = 150 // vectors, before a restart
		maxRestarts = 20
		stagnation  = 0.99 // give up if a cycle leaves this fraction of the residual
	)
	goal := tolerance * floats.Norm(b, 2)
	residual := make([]float64, len(b))
	previousNorm := math.Inf(1)
	for range maxRestarts {
		a(residual, x)
		norm := floats.Norm(floats.SubTo(residual, b, residual), 2)
		if norm <= goal {
			return true
		}
		if !(norm < stagnation*previousNorm) {
			return false
		}
		previousNorm = norm
		k := newArnoldi(a, residual)
		// A cycle only estimates its residual, so it aims below the goal.
		k.addCombination(x, gmresCycle(k, norm, goal/2, min(maxBasis, len(b))))
	}
	return false
}

// gmresCycle returns the y that minimises ‖β e₁ − H y‖, where the basis begins with a residual of norm β.
// It extends the basis until that minimum is at most goal. Givens rotations reduce H to an upper triangular R as it grows.
func gmresCycle(k *arnoldi, beta, goal float64, maxBasis int) []float64 {
	var r [][]float64      // by columns
	var cos, sin []float64 // of each rotation
	g := []float64{beta}   // β e₁ after the rotations; its last entry is the residual
	for j := 0; j < maxBasis && math.Abs(g[j]) > goal; j++ {
		column := k.extend()
		for i := range j {
			column[i], column[i+1] = cos[i]*column[i]+sin[i]*column[i+1], cos[i]*column[i+1]-sin[i]*column[i]
		}
		diagonal := math.Hypot(column[j], column[j+1])
		if !(diagonal > 0) { // A is singular, or not finite
			break
		}
		cos = append(cos, column[j]/diagonal)
		sin = append(sin, column[j+1]/diagonal)
		column[j] = diagonal
		r = append(r, column)
		g = append(g[:j], cos[j]*g[j], -sin[j]*g[j])
	}
	// Solve R y = g by back substitution, in place.
	y := g[:len(r)]
	for j := len(r) - 1; j >= 0; j-- {
		y[j] /= r[j][j]
		floats.AddScaled(y[:j], -y[j], r[j][:j])
	}
	return y
}
