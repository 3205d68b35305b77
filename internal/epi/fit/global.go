package fit

import (
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/numeric/optimize"
)

// negligible is how far below the best, in log density, an optimum no longer matters.
const negligible = 10

// optima searches the whole of the ranges again and again, until two searches agree on the
// best, and then many basins apart. It returns the distinct optima that matter, best first.
func (p *Problem) optima(scores func([][]float64) ([]optimize.Score, error), resolution float64) (found []optimize.Point, err error) {
	const mostSearches, agreement = 6, 0.01
	problem, n := p.searching(scores, resolution), len(p.Free)
	var scattered []optimize.Point
	for agreed := false; !agreed; {
		places := batch.Scatter(n, min(512*n, 8192), p.random.Uint64())
		if len(found) == 0 {
			for k, f := range p.Free {
				places[0][k] = f.place(p.Model.Values(f.Param)[f.Cells[0]])
			}
		}
		if scattered, err = problem.Score(places); err != nil {
			return nil, err
		}
		best, _, err := problem.Minimise(scattered)
		if err != nil {
			return nil, err
		}
		found = append(found, best)
		optimize.Sort(found)
		agreed = len(found) > 1 && (found[0].Violation > 0 || valueOf(found[1].Score)-found[0].Objective < agreement)
		if !agreed && len(found) == mostSearches {
			agreed = true
			p.note("no two of %d searches found the same best fit, so there may be a better one: narrow the ranges, or free fewer parameters", mostSearches)
		}
	}
	if err := p.explain(found[0]); err != nil {
		return nil, err
	}
	rivals, err := p.searching(scores, 0.02).Basins(scattered, max(12-n/2, 6))
	if err != nil {
		return nil, err
	}
	floor := found[0].Objective + negligible
	found = slices.DeleteFunc(append(found, rivals...), func(rival optimize.Point) bool { return valueOf(rival.Score) > floor })
	if found, err = problem.Distinct(found, 1); err != nil {
		return nil, err
	}
	return p.addMirrors(problem, found, floor)
}

// addMirrors adds the optima in which parameters have changed places, one pair or two at a time,
// as two delays in a row can, or two rules with their days.
func (p *Problem) addMirrors(problem *optimize.Problem, found []optimize.Point, floor float64) ([]optimize.Point, error) {
	const mostOptima, mostPairs = 12, 64
	var pairs [][2]int
	for j, f := range p.Free {
		for k, other := range p.Free[:j] {
			if f.Range == other.Range && len(pairs) < mostPairs {
				pairs = append(pairs, [2]int{j, k})
			}
		}
	}
	swapped := func(place []float64, pair [2]int) []float64 {
		j, k, point := pair[0], pair[1], p.pointAt(place)
		return with(with(place, j, p.Free[j].place(point[k])), k, p.Free[k].place(point[j]))
	}
	for i := 0; i < len(found) && len(found) < mostOptima && i < mostOptima; i++ {
		var places [][]float64
		for first, pair := range pairs {
			once := swapped(found[i].X, pair)
			places = append(places, once)
			for _, second := range pairs[:first] {
				places = append(places, swapped(once, second))
			}
		}
		mirrors, err := problem.Score(places)
		if err != nil {
			return nil, err
		}
		optimize.Sort(mirrors)
		mirrors = slices.DeleteFunc(mirrors[:min(len(mirrors), mostOptima)], func(m optimize.Point) bool { return valueOf(m.Score) > min(floor, found[i].Objective+0.01) })
		if found, err = problem.Distinct(append(found, mirrors...), 1); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// explain says why the best that was found is no fit at all, if so.
func (p *Problem) explain(best optimize.Point) error {
	if best.Violation == 0 {
		return nil
	}
	results, err := p.pool.Run(p.ctx, [][]float64{p.pointAt(best.X)})
	switch {
	case err != nil:
		return err
	case results[0].Err != nil:
		return fmt.Errorf("%w\n    and so for every value of the free parameters that was tried", results[0].Err)
	}
	reader := p.observer.Reader(p.pool.Plan)
	reader.Read(results[0].Rows)
	if err := reader.Impossible(p.Model.Time.Describe); err != nil {
		return err
	}
	return fmt.Errorf("the priors of %s rule out every fit", listed(p.Free))
}

// valueOf is a score as one number.
func valueOf(s optimize.Score) float64 {
	if s.Violation > 0 {
		return math.Inf(1)
	}
	return s.Objective
}

func with(place []float64, k int, u float64) []float64 {
	place = slices.Clone(place)
	place[k] = u
	return place
}
