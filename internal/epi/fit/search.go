package fit

import (
	"context"
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/numeric/optimize"
	"github.com/kermack/kermack/internal/text/note"
)

// These are differences in an objective, and so in log density.
const (
	sameValue     = 0.01 // two optima that differ by less are equally good
	barrierHeight = 1    // two optima are distinct if the objective rises by this much between them
	negligibleGap = 10   // an optimum that is this much worse than the best does not matter
)

// findOptima returns the global minimum of an objective, and then the distinct local minima that matter, in order.
func (e *estimator) findOptima(ctx context.Context, f objective, tolerance float64) ([]optimize.Point, error) {
	const basinTolerance = 0.02
	search := e.minimiser(ctx, f, tolerance)
	optima, lastStarts, err := e.searchGlobally(ctx, search)
	if err != nil {
		return nil, err
	}
	if optima[0].Violation != 0 {
		return nil, e.explainInfeasible(ctx, optima[0].X)
	}
	basins := max(12-len(e.free)/2, 6) // each costs more with more parameters
	localOptima, err := e.minimiser(ctx, f, basinTolerance).LocalMinima(lastStarts, basins)
	if err != nil {
		return nil, err
	}
	cutoff := optima[0].Objective + negligibleGap
	optima = slices.DeleteFunc(append(optima, localOptima...), func(p optimize.Point) bool { return valueOf(p.Score) > cutoff })
	optima, err = search.DistinctMinima(optima, barrierHeight)
	if err != nil {
		return nil, err
	}
	return e.addSwappedOptima(search, optima, cutoff)
}

// searchGlobally repeats a global search from new starting points, until two searches agree on the best value.
// It returns the result of each, best first, and the starting points of the last.
// If the first search shows that some parameters need a zoom, they get it and the searches begin again.
func (e *estimator) searchGlobally(ctx context.Context, search *optimize.Problem) (results, starts []optimize.Point, err error) {
	const maxSearches = 6
	n := len(e.free)
	guess, err := e.firstGuess(ctx)
	if err != nil {
		return nil, nil, err
	}
	for len(results) < maxSearches {
		us := batch.UnitSample(n, startCount(n), e.random.Uint64())
		if len(results) == 0 {
			us[0] = e.toUnit(guess)
		}
		starts, err = search.EvaluatePoints(us)
		if err != nil {
			return nil, nil, err
		}
		best, _, err := search.Minimise(starts)
		if err != nil {
			return nil, nil, err
		}
		if len(results) == 0 {
			guess, err = e.zoomToLikelihood(ctx, best.X, true)
			if err != nil {
				return nil, nil, err
			}
			if guess != nil { // which happens at most once for each parameter
				continue
			}
		}
		results = append(results, best)
		optimize.Sort(results)
		if len(results) < 2 {
			continue
		}
		allInfeasible := results[0].Violation > 0
		if allInfeasible || valueOf(results[1].Score)-results[0].Objective < sameValue {
			return results, starts, nil
		}
	}
	e.fit.Notes.Add(note.Warnf(note.NotConverged,
		"no two of %d searches found the same best fit, so there may be a better one", maxSearches,
	).Hintf("narrow the ranges, or free fewer parameters"))
	return results, starts, nil
}

// firstGuess gives one of the starting points, on the natural scale: the values in the model, unless they show
// the need of a zoom. To find that out now saves a search among absurd rates, whose runs are stiff and slow.
func (e *estimator) firstGuess(ctx context.Context) ([]float64, error) {
	var values []float64
	for _, f := range e.free {
		values = append(values, e.fit.Model.Values(f.Param)[f.Cells[0]])
	}
	better, err := e.zoomToLikelihood(ctx, e.toUnit(values), false)
	if better != nil {
		return better, err
	}
	return values, err
}

// startCount is the number of points from which a global search of n parameters begins.
func startCount(n int) int { return min(512*n, 8192) }

// addSwappedOptima adds the optima that label switching gives: those in which one or two pairs of parameters
// have exchanged values, as can two delays in series, or two rules together with their days.
func (e *estimator) addSwappedOptima(search *optimize.Problem, optima []optimize.Point, cutoff float64) ([]optimize.Point, error) {
	const maxOptima = 12
	pairs := e.swappablePairs()
	for i := 0; i < len(optima) && len(optima) < maxOptima; i++ {
		var us [][]float64
		for first, pair := range pairs {
			once := e.swap(optima[i].X, pair)
			us = append(us, once)
			for _, second := range pairs[:first] {
				us = append(us, e.swap(once, second))
			}
		}
		swapped, err := search.EvaluatePoints(us)
		if err != nil {
			return nil, err
		}
		optimize.Sort(swapped)
		swapped = swapped[:min(len(swapped), maxOptima)]
		limit := min(cutoff, optima[i].Objective+sameValue)
		swapped = slices.DeleteFunc(swapped, func(p optimize.Point) bool { return valueOf(p.Score) > limit })
		optima, err = search.DistinctMinima(append(optima, swapped...), barrierHeight)
		if err != nil {
			return nil, err
		}
	}
	return optima, nil
}

// swappablePairs lists pairs of free parameters that have the same bounds.
func (e *estimator) swappablePairs() (pairs [][2]int) {
	const maxPairs = 64
	for j, f := range e.free {
		for k, other := range e.free[:j] {
			if f.bounds == other.bounds && len(pairs) < maxPairs {
				pairs = append(pairs, [2]int{j, k})
			}
		}
	}
	return pairs
}

// swap returns a copy of u in which two parameters have exchanged their values on the natural scale.
func (e *estimator) swap(u []float64, pair [2]int) []float64 {
	j, k := pair[0], pair[1]
	theta := e.theta(u)
	u = slices.Clone(u)
	u[j] = e.free[j].toUnit(theta[k])
	u[k] = e.free[k].toUnit(theta[j])
	return u
}

// explainInfeasible returns an error that says why the best point found, u, has a density of 0.
func (e *estimator) explainInfeasible(ctx context.Context, u []float64) error {
	results, err := e.pool.Run(ctx, [][]float64{e.theta(u)})
	if err != nil {
		return err
	}
	if err := results[0].Err; err != nil {
		return fmt.Errorf("%w\n    and so for every value of the free parameters that was tried", err)
	}
	reader := e.observer.Reader(e.pool.Plan)
	reader.Read(results[0].Rows)
	if err := reader.ExplainImpossible(e.fit.Model.Time.Describe); err != nil {
		return err
	}
	return note.Errorf(note.BadModel, "the priors of %s rule out every fit", listNames(e.free))
}
