package fit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/kermack/kermack/internal/numeric/optimize"
)

// z95 is the 97.5% quantile of the standard normal distribution. Its square is the 95% quantile of χ² with one degree of freedom.
const z95 = 1.959963984540054

// errBetterOptimum interrupts profiling, which then starts again from the better point.
var errBetterOptimum = errors.New("a profile has found a better fit")

// A profiler finds 95% profile-likelihood confidence intervals (as in Raue et al. 2009, Bioinformatics 25:1923).
// The profile of a parameter is the greatest log-likelihood with that parameter held, and the interval is where
//
//	2 (max log L − profile) < z95²
//
// That is the extent of the confidence region, the points whose log-likelihood is within z95²/2 = 1.92 of the maximum.
type profiler struct {
	estimator    *estimator
	best         optimize.Point
	covariance   *mat.SymDense    // of the Laplace approximation at best
	restartsLeft int              // how many more times a better optimum may interrupt
	inRegion     []optimize.Point // the points of the confidence region that are known
}

// profile gives each parameter its estimate and interval. An interval spans all the optima in the confidence region.
func (pr *profiler) profile(ctx context.Context, optima []optimize.Point) error {
	const maxRestarts = 4
	e := pr.estimator
	for pr.restartsLeft = maxRestarts; ; pr.restartsLeft-- {
		err := pr.profileEach(ctx, optima)
		if !errors.Is(err, errBetterOptimum) {
			return err
		}
		pr.best, _, err = e.minimiser(ctx, e.negLogLik, 1e-6).CMAES(pr.best, pr.covariance)
		if err != nil {
			return err
		}
	}
}

// profileEach is one attempt of profile.
func (pr *profiler) profileEach(ctx context.Context, optima []optimize.Point) (err error) {
	e := pr.estimator
	pr.covariance, err = laplaceCovariance(ctx, e.negLogLik, pr.best.X)
	if err != nil {
		return err
	}
	isOutside := func(p optimize.Point) bool { return pr.excess(p.Score) >= 0 }
	pr.inRegion = slices.DeleteFunc(append(slices.Clone(optima), pr.best), isOutside)
	for k := range e.free {
		free := &e.free[k]
		interval := &e.fit.Parameters[k].Interval
		interval.Estimate, _ = free.fromUnit(pr.best.X[k])
		byCoordinate := func(a, b optimize.Point) int { return cmp.Compare(a.X[k], b.X[k]) }

		lower, err := pr.findEndpoint(ctx, k, slices.MinFunc(pr.inRegion, byCoordinate), 0)
		if err != nil {
			return err
		}
		upper, err := pr.findEndpoint(ctx, k, slices.MaxFunc(pr.inRegion, byCoordinate), 1)
		if err != nil {
			return err
		}
		// An interval that reaches a bound ends exactly on it, even if it is infinite.
		interval.Lower = free.bounds.Low
		if lower != 0 {
			interval.Lower, _ = free.fromUnit(lower)
		}
		interval.Upper = free.bounds.High
		if upper != 1 {
			interval.Upper, _ = free.fromUnit(upper)
		}
	}
	return nil
}

// excess is the square root of the likelihood-ratio statistic, minus z95. It is negative within
// the confidence region, and nearly linear in each parameter, which suits a root finder.
func (pr *profiler) excess(s optimize.Score) float64 {
	return math.Sqrt(2*max(valueOf(s)-pr.best.Objective, 0)) - z95
}

// findEndpoint follows the profile of the coordinate k from a point in the confidence region toward a bound,
// 0 or 1, in steps short enough to keep to a ridge. It returns where the profile leaves the region, or else the bound.
func (pr *profiler) findEndpoint(ctx context.Context, k int, inner optimize.Point, bound float64) (float64, error) {
	// The tangent is the change in each coordinate per unit of k: at first by the Laplace approximation, and then by secants.
	tangent := make([]float64, len(inner.X))
	for j := range tangent {
		tangent[j] = pr.covariance.At(j, k) / pr.covariance.At(k, k)
	}
	var err error
	// excessAt also moves inner to each point that it finds in the region. If it fails, it sets err and gives NaN.
	excessAt := func(held float64) float64 {
		var point optimize.Point
		point, err = pr.profileAt(ctx, k, held, inner, tangent)
		if err != nil {
			return math.NaN()
		}
		excess := pr.excess(point.Score)
		if excess < 0 {
			floats.Scale(1/(held-inner.X[k]), floats.SubTo(tangent, point.X, inner.X))
			inner = point
			pr.inRegion = append(pr.inRegion, point)
		}
		return excess
	}
	step := min(1.05*math.Sqrt(pr.covariance.At(k, k)), 0.05)
	for inner.X[k] != bound {
		next := min(max(inner.X[k]+math.Copysign(step, bound-0.5), 0), 1)
		excess := excessAt(next)
		if err != nil {
			return 0, err
		}
		if excess >= 0 {
			root := optimize.Root(excessAt, inner.X[k], next, pr.excess(inner.Score), excess, 1e-3, 1e-9)
			return root, err
		}
		step = min(1.3*step, 0.1)
	}
	return bound, nil
}

// profileAt holds the coordinate k at a value, and maximises the likelihood over the others.
// It starts from the better of a nearby point of the profile, and its extrapolation along the tangent.
func (pr *profiler) profileAt(ctx context.Context, k int, held float64, from optimize.Point, tangent []float64) (optimize.Point, error) {
	const (
		tolerance      = 5e-4  // of the log-likelihood
		minImprovement = 0.005 // on the maximum, for which to start again
	)
	e := pr.estimator
	withoutHeld := func(u []float64) []float64 { return slices.Delete(slices.Clone(u), k, k+1) }
	withHeld := func(others []float64) []float64 { return slices.Insert(slices.Clone(others), k, held) }
	search := e.minimiser(ctx, func(ctx context.Context, others [][]float64) ([]optimize.Score, error) {
		us := make([][]float64, len(others))
		for i := range others {
			us[i] = withHeld(others[i])
		}
		return e.negLogLik(ctx, us)
	}, tolerance)

	extrapolated := floats.AddScaledTo(make([]float64, len(tangent)), from.X, held-from.X[k], tangent)
	for j := range extrapolated {
		extrapolated[j] = min(max(extrapolated[j], 0), 1)
	}
	starts, err := search.EvaluatePoints([][]float64{withoutHeld(extrapolated), withoutHeld(from.X)})
	if err != nil {
		return optimize.Point{}, err
	}
	optimize.Sort(starts)
	point := starts[0]
	if len(e.free) > 1 {
		covariance := conditionalCovariance(pr.covariance, k)
		covariance.ScaleSym(0.25, covariance) // the start is close, so the search begins with half the sd
		point, _, err = search.CMAES(point, covariance)
		if err != nil {
			return optimize.Point{}, err
		}
	}
	point.X = withHeld(point.X)
	if pr.restartsLeft > 0 && valueOf(point.Score) < pr.best.Objective-minImprovement {
		pr.best = point
		return point, errBetterOptimum
	}
	return point, nil
}

// conditionalCovariance is that of the other coordinates of a normal distribution, given the coordinate k:
// the Schur complement Σ − Σₖ Σₖᵀ / Σₖₖ. It subtracts a little less, so that rounding leaves it positive definite.
func conditionalCovariance(covariance *mat.SymDense, k int) *mat.SymDense {
	n := covariance.SymmetricDim()
	column := mat.NewVecDense(n, mat.Col(nil, k, covariance))
	var full, conditional mat.SymDense
	full.SymRankOne(covariance, -(1-1e-9)/covariance.At(k, k), column)
	var others []int
	for j := range n {
		if j != k {
			others = append(others, j)
		}
	}
	conditional.SubsetSym(&full, others)
	return &conditional
}

// profileR0 gives the fit its R0. The ends of the profile interval are the least and the greatest R0 in the confidence
// region. For a model with many groups that search is too slow, and the interval comes from the draws.
func (pr *profiler) profileR0(ctx context.Context) error {
	e := pr.estimator
	if e.r0 == nil {
		return nil
	}
	atEstimates, err := e.r0.At(ctx, [][]float64{e.fit.Estimates()})
	if err != nil || math.IsNaN(atEstimates[0]) {
		return err
	}
	r0 := &e.fit.R0
	if e.r0.IsSlow() {
		*r0, err = e.r0FromDraws(ctx)
		r0.Estimate = atEstimates[0]
		return err
	}
	r0.Estimate = atEstimates[0]
	tolerance := 2e-5 * r0.Estimate
	r0.Lower, err = pr.extremeR0(ctx, 1, tolerance)
	if err != nil {
		return err
	}
	r0.Upper, err = pr.extremeR0(ctx, -1, tolerance)
	return err
}

// extremeR0 finds the least R0 in the confidence region if sign is 1, and the greatest if it is −1.
func (pr *profiler) extremeR0(ctx context.Context, sign, tolerance float64) (float64, error) {
	e := pr.estimator
	search := e.minimiser(ctx, func(ctx context.Context, us [][]float64) ([]optimize.Score, error) {
		scores, err := e.negLogLik(ctx, us)
		if err != nil {
			return nil, err
		}
		r0s, err := e.r0.At(ctx, e.thetas(us))
		if err != nil {
			return nil, err
		}
		for i, r0 := range r0s {
			if math.IsNaN(r0) {
				scores[i] = optimize.Failed
			} else {
				scores[i] = optimize.Score{Violation: max(pr.excess(scores[i]), 0), Objective: sign * r0}
			}
		}
		return scores, nil
	}, tolerance)

	var us [][]float64
	for _, point := range pr.inRegion {
		us = append(us, point.X)
	}
	starts, err := search.EvaluatePoints(us)
	if err != nil {
		return 0, err
	}
	optimize.Sort(starts)
	extreme, _, err := search.CMAES(starts[0], pr.covariance)
	return sign * extreme.Objective, err
}
