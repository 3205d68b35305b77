package krylov

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// spectralRadius is the reference: gonum's dense eigenvalues.
func spectralRadius(m mat.Matrix) (radius float64) {
	var eigen mat.Eigen
	if !eigen.Factorize(m, mat.EigenNone) {
		panic("no eigenvalues")
	}
	for _, value := range eigen.Values(nil) {
		radius = max(radius, cmplx.Abs(value))
	}
	return radius
}

func TestPerronRoot(t *testing.T)      { testPerronRoot(t, PerronRoot) }
func TestDensePerronRoot(t *testing.T) { testPerronRoot(t, DensePerronRoot) }

func testPerronRoot(t *testing.T, perronRoot func(Operator, []float64) float64) {
	positive := matrix(50, rand.New(rand.NewPCG(1, 2)).ExpFloat64)
	for _, c := range []struct {
		name string
		a    *mat.Dense
		want float64
	}{
		{"one group", mat.NewDense(1, 1, []float64{2.5}), 2.5},
		{"host and vector", mat.NewDense(2, 2, []float64{0, 2, 8, 0}), 4}, // −4 is an eigenvalue too
		{"random", positive, spectralRadius(positive)},
		{"needs restarts", tridiagonal(150, 1, 1), 1 + 2*math.Cos(math.Pi/151)},
		{"negative", mat.NewDense(1, 1, []float64{-1}), math.NaN()},
		{"negative dominates", mat.NewDense(2, 2, []float64{1, 0, 0, -3}), math.NaN()},
		{"complex", mat.NewDense(2, 2, []float64{1, -2, 2, 1}), math.NaN()},
		{"not finite", tridiagonal(3, 1, math.Inf(1)), math.NaN()},
	} {
		t.Run(c.name, func(t *testing.T) {
			n, _ := c.a.Dims()
			x := ones(n)
			got := perronRoot(operator(c.a), x)
			if math.IsNaN(got) && math.IsNaN(c.want) {
				return
			}
			if !(math.Abs(got/c.want-1) <= 1e-11) {
				t.Fatalf("got %v, want %v", got, c.want)
			}
			residual := make([]float64, n)
			operator(c.a)(residual, x)
			floats.AddScaled(residual, -c.want, x)
			if floats.Norm(residual, 2) > 1e-10*c.want || math.Abs(floats.Norm(x, 2)-1) > 1e-12 || floats.Min(x) < 0 {
				t.Errorf("%v is not the positive unit eigenvector", x)
			}
		})
	}
}

func TestDensePerronRootOfJordanBlock(t *testing.T) {
	a := mat.NewDense(3, 3, []float64{2, 0, 0, 1, 2, 0, 0, 1, 2})
	if got := DensePerronRoot(operator(a), make([]float64, 3)); got != 2 {
		t.Errorf("got %v, want 2", got)
	}
}

func TestEigenvalueDerivative(t *testing.T) {
	t.Run("equals a central difference", func(t *testing.T) {
		const n, h = 12, 1e-5
		random := rand.New(rand.NewPCG(1, 2))
		a, direction := matrix(n, random.ExpFloat64), matrix(n, random.NormFloat64)
		radiusAt := func(theta float64) float64 {
			var m mat.Dense
			m.Scale(theta, direction)
			m.Add(&m, a)
			return spectralRadius(&m)
		}
		want := (radiusAt(h) - radiusAt(-h)) / (2 * h)

		x, g := ones(n), make([]float64, n)
		lambda := PerronRoot(operator(a), x)
		operator(direction)(g, x)
		if got := EigenvalueDerivative(operator(a), lambda, x, g); !(math.Abs(got-want) <= 1e-7) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
	t.Run("a repeated eigenvalue has none", func(t *testing.T) {
		if got := EigenvalueDerivative(operator(tridiagonal(2, 2, 0)), 2, []float64{1, 0}, []float64{0, 1}); !math.IsNaN(got) {
			t.Errorf("got %v, want NaN", got)
		}
	})
}
