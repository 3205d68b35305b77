package fit

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/kermack/kermack/internal/numeric/optimize"
)

// z95 is the root of twice the fall in log-likelihood at the ends of a 95% interval.
const z95 = 1.959963984540054

var errBetter = errors.New("a profile has found a better fit")

// A profiler finds how far each parameter can go, the others following at their best, before the fit is plainly worse.
type profiler struct {
	*Problem
	best       optimize.Point
	covariance *mat.SymDense
	tries      int              // left, to begin again from a better fit
	inside     []optimize.Point // that the profiles met within the 95% region
}

// intervals gives each parameter its estimate and interval. The interval spans any other optimum that is nearly as good.
func (pr *profiler) intervals(optima []optimize.Point) (err error) {
	if pr.covariance, err = covariance(pr.misfit, pr.best.X); err != nil {
		return err
	}
	pr.inside = slices.DeleteFunc(append(slices.Clone(optima), pr.best), func(p optimize.Point) bool { return pr.excess(p.Score) >= 0 })
	for k := range pr.Free {
		pr.Parameters[k].Estimate, _ = pr.Free[k].at(pr.best.X[k])
		for side, end := range []*float64{&pr.Parameters[k].Lower, &pr.Parameters[k].Upper} {
			start := slices.MinFunc(pr.inside, func(a, b optimize.Point) int { return (1 - 2*side) * cmp.Compare(a.X[k], b.X[k]) })
			u, err := pr.edge(k, start, float64(side))
			if err != nil {
				return err
			}
			*end, _ = pr.Free[k].at(u)
			if u == float64(side) {
				*end = [2]float64{pr.Free[k].Low, pr.Free[k].High}[side]
			}
		}
	}
	return nil
}

// excess is negative within the 95% region, and nearly linear in each parameter.
func (pr *profiler) excess(s optimize.Score) float64 {
	return math.Sqrt(2*max(valueOf(s)-pr.best.Objective, 0)) - z95
}

// edge walks one parameter toward a bound of the cube, in steps short enough to follow a ridge, and finds where it leaves the region.
func (pr *profiler) edge(k int, inner optimize.Point, bound float64) (float64, error) {
	heading := make([]float64, len(inner.X)) // of the others, for each unit of this one
	for j := range heading {
		heading[j] = pr.covariance.At(j, k) / pr.covariance.At(k, k)
	}
	var failure error
	excessAt := func(u float64) float64 {
		point, err := pr.bestAt(k, u, inner, heading)
		failure = err
		if err != nil {
			return math.NaN()
		}
		excess := pr.excess(point.Score)
		if excess < 0 {
			floats.Scale(1/(u-inner.X[k]), floats.SubTo(heading, point.X, inner.X))
			inner, pr.inside = point, append(pr.inside, point)
		}
		return excess
	}
	for step := min(1.05*math.Sqrt(pr.covariance.At(k, k)), 0.05); inner.X[k] != bound; step = min(1.3*step, 0.1) {
		u := min(max(inner.X[k]+math.Copysign(step, bound-0.5), 0), 1)
		if there := excessAt(u); failure != nil {
			return 0, failure
		} else if there >= 0 {
			u = optimize.Root(excessAt, inner.X[k], u, pr.excess(inner.Score), there, 1e-3, 1e-9)
			return u, failure
		}
	}
	return bound, nil
}

// bestAt holds one parameter and fits the others, from where a heading leads.
func (pr *profiler) bestAt(k int, u float64, from optimize.Point, heading []float64) (optimize.Point, error) {
	others := func(place []float64) []float64 { return slices.Delete(slices.Clone(place), k, k+1) }
	problem := pr.searching(func(rest [][]float64) ([]optimize.Score, error) {
		places := make([][]float64, len(rest))
		for i := range rest {
			places[i] = slices.Insert(slices.Clone(rest[i]), k, u)
		}
		return pr.misfit(places)
	}, 5e-4)
	ahead := floats.AddScaledTo(make([]float64, len(heading)), from.X, u-from.X[k], heading)
	for j := range ahead {
		ahead[j] = min(max(ahead[j], 0), 1)
	}
	starts, err := problem.Score([][]float64{others(ahead), others(from.X)})
	if err != nil {
		return from, err
	}
	optimize.Sort(starts)
	best := starts[0]
	if len(best.X) > 0 {
		best, _, err = problem.Refine(best, pr.given(k))
	}
	best.X = slices.Insert(slices.Clone(best.X), k, u)
	if err == nil && pr.tries > 0 && valueOf(best.Score) < pr.best.Objective-0.005 {
		pr.best, err = best, errBetter
	}
	return best, err
}

// given is a quarter of the covariance of the others when one parameter is held.
func (pr *profiler) given(k int) *mat.SymDense {
	var held, rest mat.SymDense
	held.SymRankOne(pr.covariance, -(1-1e-9)/pr.covariance.At(k, k), mat.NewVecDense(len(pr.Free), mat.Col(nil, k, pr.covariance)))
	var others []int
	for j := range pr.Free {
		if j != k {
			others = append(others, j)
		}
	}
	rest.SubsetSym(&held, others)
	rest.ScaleSym(0.25, &rest)
	return &rest
}

// r0Interval finds the least and the greatest R0 within the 95% region, which are the ends of its profile interval.
// For a model of many groups that is too slow, and the draws serve.
func (pr *profiler) r0Interval() error {
	if pr.r0 == nil {
		return nil
	}
	at, err := pr.r0.At(pr.ctx, [][]float64{pr.Estimates()})
	if err != nil || math.IsNaN(at[0]) {
		return err
	}
	pr.R0.Estimate = at[0]
	if pr.r0.IsSlow() {
		return pr.r0FromDraws(false)
	}
	for side, end := range []*float64{&pr.R0.Lower, &pr.R0.Upper} {
		sign := float64(1 - 2*side)
		problem := pr.searching(func(places [][]float64) ([]optimize.Score, error) {
			scores, err := pr.misfit(places)
			r0s, other := pr.r0.At(pr.ctx, pr.pointsAt(places))
			for i := 0; i < len(places) && err == nil && other == nil; i++ {
				scores[i] = (optimize.Score{Violation: max(pr.excess(scores[i]), 0), Objective: sign * r0s[i]})
				if math.IsNaN(r0s[i]) {
					scores[i] = optimize.Failed
				}
			}
			return scores, cmp.Or(err, other)
		}, 2e-5*at[0])
		var places [][]float64
		for _, point := range pr.inside {
			places = append(places, point.X)
		}
		starts, err := problem.Score(places)
		if err != nil {
			return err
		}
		optimize.Sort(starts)
		furthest, _, err := problem.Refine(starts[0], pr.covariance)
		*end = sign * furthest.Objective
		if err != nil {
			return err
		}
	}
	return nil
}
