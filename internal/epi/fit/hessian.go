package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	initialStep = 1e-3
	maxStep     = 0.05
	stepRounds  = 6 // the number of evaluations of the stencil, between which the steps adapt

	// targetRise is how much a step down and a step up should raise the objective together. About
	// a fiftieth each is far above the solver's error, and small enough to neglect higher-order terms.
	targetRise = 0.04
)

// laplaceCovariance is the covariance of the Laplace approximation at a minimum of an objective: the inverse
// of its Hessian, by finite differences in the unit cube. It is always positive definite. In a flat direction the
// variance is about that of the uniform distribution, and at a bound it comes from the gradient.
func laplaceCovariance(ctx context.Context, f objective, minimum []float64) (*mat.SymDense, error) {
	s := &stencil{minimum: minimum, steps: slices.Repeat([]float64{initialStep}, len(minimum))}
	for range stepRounds - 1 {
		if err := s.evaluate(ctx, f, false); err != nil {
			return nil, err
		}
		s.adaptSteps()
	}
	if err := s.evaluate(ctx, f, true); err != nil {
		return nil, err
	}
	return invertHessian(s.hessian(), s.steps), nil
}

// A stencil is the points of some central differences, and the values of an objective at them.
type stencil struct {
	minimum []float64
	steps   []float64 // by coordinate
	centre  []float64 // the minimum, moved in from any bound that a step would cross

	// values begins with that of the centre. Pairs follow, of a step down and a step up: first
	// along each axis, and then along the diagonal of each two axes k < j, in the order of j.
	values []float64
}

// axisPair is the index in a stencil's values of the pair along an axis.
func axisPair(k int) int { return 1 + 2*k }

func (s *stencil) evaluate(ctx context.Context, f objective, withDiagonals bool) error {
	s.centre = make([]float64, len(s.steps))
	for k, h := range s.steps {
		s.centre[k] = min(max(s.minimum[k], 1.01*h), 1-1.01*h)
	}
	down := func(u []float64, k int) []float64 { return withCoordinate(u, k, s.centre[k]-s.steps[k]) }
	up := func(u []float64, k int) []float64 { return withCoordinate(u, k, s.centre[k]+s.steps[k]) }
	us := [][]float64{s.centre}
	for k := range s.steps {
		us = append(us, down(s.centre, k), up(s.centre, k))
	}
	if withDiagonals {
		for j := range s.steps {
			for k := range j {
				us = append(us, down(us[axisPair(j)], k), up(us[axisPair(j)+1], k))
			}
		}
	}
	scores, err := f(ctx, us)
	s.values = s.values[:0]
	for _, score := range scores {
		s.values = append(s.values, valueOf(score))
	}
	return err
}

// adaptSteps scales each step toward the targetRise, as if the objective were quadratic.
func (s *stencil) adaptSteps() {
	for k := range s.steps {
		at := axisPair(k)
		rise := math.Abs(s.values[at]-s.values[0]) + math.Abs(s.values[at+1]-s.values[0])
		if isFinite(rise) {
			s.steps[k] = min(s.steps[k]*min(math.Sqrt(targetRise/rise), 10), maxStep)
		} else {
			s.steps[k] /= 8
		}
	}
}

// hessian is in units of the steps. With D(h) = f(u − h) + f(u + h) − 2 f(u),
//
//	H[j, j] = D(hⱼ)      H[j, k] = (D(hⱼ + hₖ) − D(hⱼ) − D(hₖ)) / 2
//
// At a bound the density falls exponentially, with a variance of 1 / gradient², so H[j, j] gains the square of the gradient.
func (s *stencil) hessian() *mat.SymDense {
	secondDifference := func(pair int) float64 { return s.values[pair] + s.values[pair+1] - 2*s.values[0] }
	n := len(s.steps)
	hessian := mat.NewSymDense(n, nil)
	diagonalPair := axisPair(n)
	for j := range n {
		for k := range j {
			mixed := (secondDifference(diagonalPair) - secondDifference(axisPair(j)) - secondDifference(axisPair(k))) / 2
			hessian.SetSym(j, k, finiteOr(mixed, 0))
			diagonalPair += 2
		}
		gradient := 0.0
		if s.centre[j] != s.minimum[j] {
			gradient = (s.values[axisPair(j)+1] - s.values[axisPair(j)]) / 2
		}
		hessian.SetSym(j, j, finiteOr(secondDifference(axisPair(j))+gradient*gradient, targetRise))
	}
	return hessian
}

// invertHessian turns a Hessian in units of the steps into a covariance in those of the cube.
// It first sets negative eigenvalues to 0, and adds the precision of the uniform distribution.
func invertHessian(hessian *mat.SymDense, steps []float64) *mat.SymDense {
	const uniformPrecision = 12 // the variance of the uniform distribution on [0, 1] is 1/12
	precision := mapEigenvalues(hessian, func(value float64) float64 { return max(value, 0) })
	for k, h := range steps {
		precision.SetSym(k, k, precision.At(k, k)+uniformPrecision*h*h)
	}
	covariance := mapEigenvalues(precision, func(value float64) float64 { return 1 / max(value, 1e-14) })
	for j := range steps {
		for k := range j + 1 {
			covariance.SetSym(j, k, covariance.At(j, k)*steps[j]*steps[k])
		}
	}
	return covariance
}

// mapEigenvalues returns V f(Λ) Vᵀ, where m is V Λ Vᵀ.
func mapEigenvalues(m *mat.SymDense, f func(float64) float64) *mat.SymDense {
	values, vectors := eigendecompose(m)
	result := mat.NewSymDense(len(values), nil)
	for i, value := range values {
		result.SymRankOne(result, f(value), vectors.ColView(i))
	}
	return result
}

func eigendecompose(m *mat.SymDense) (values []float64, vectors *mat.Dense) {
	var eigen mat.EigenSym
	eigen.Factorize(m, true)
	vectors = new(mat.Dense)
	eigen.VectorsTo(vectors)
	return eigen.Values(nil), vectors
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func finiteOr(x, otherwise float64) float64 {
	if isFinite(x) {
		return x
	}
	return otherwise
}
