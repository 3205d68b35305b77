package policy

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/numeric/optimize"
)

// chooseAnswer takes the best point that is as good when it is rounded, and run alone and not in a batch. An optimum
// usually lies on the boundary of a constraint, and must stay feasible when somebody types it in.
func (g *Goal) chooseAnswer(ctx context.Context) error {
	best := g.evaluated[0].Score
	for _, digits := range []int{6, 9, 17} {
		for rank := 0; rank < len(g.evaluated); rank = nextRank(rank) {
			candidate := g.evaluated[rank]
			if !isWithin(candidate.Score, best, 1e-6, 1e-4) {
				break
			}
			score, err := g.tryAnswer(ctx, roundPoint(g.Factors, candidate.X, digits))
			if err != nil || isWithin(score, best, 1e-5, 1e-5) {
				return err
			}
		}
	}

	// The solver's error decides whether the best points are feasible, so move down the ranking until one is.
	for rank := 0; ; rank = nextRank(rank) {
		score, err := g.tryAnswer(ctx, g.evaluated[min(rank, len(g.evaluated)-1)].X)
		if err != nil || score.Violation == 0 || best.Violation > 0 {
			return err
		}
		if rank >= len(g.evaluated) {
			break
		}
	}
	_, err := g.tryAnswer(ctx, g.evaluated[0].X)
	return err
}

// nextRank steps through a ranking in strides that grow geometrically, to keep the number of runs small.
func nextRank(rank int) int { return rank + 1 + rank/8 }

// isWithin reports whether a score is no worse than the best, to within relative tolerances.
func isWithin(score, best optimize.Score, violationTolerance, objectiveTolerance float64) bool {
	return score.Violation <= best.Violation*(1+violationTolerance) &&
		score.Objective <= best.Objective+objectiveTolerance*math.Abs(best.Objective)
}

// tryAnswer runs a point alone and returns its score. Unless the run fails, the point becomes that of the Result.
func (g *Goal) tryAnswer(ctx context.Context, point []float64) (optimize.Score, error) {
	results, err := g.pool.Measure(ctx, [][]float64{point})
	if err != nil || results[0].Err != nil {
		return optimize.Failed, err
	}
	score, met := g.score(results[0].Measures)
	g.Point = point
	g.Met = met
	g.Feasible = !slices.Contains(met, false)
	g.Value = results[0].Measures[0]
	if math.Abs(g.Value) >= never/float64(max(g.Job.Runs, 1)) { // the event never happens in at least one run
		g.Value = math.NaN()
	}
	return score, nil
}

// roundPoint rounds each value to some significant digits, or to an end of its range if it is as close
// to that. It leaves the values of factors that have a list.
func roundPoint(factors []batch.Factor, point []float64, digits int) []float64 {
	point = slices.Clone(point)
	for k, f := range factors {
		if f.Values != nil {
			continue
		}
		point[k], _ = strconv.ParseFloat(strconv.FormatFloat(point[k], 'g', digits, 64), 64)
		near := math.Pow10(-digits) * (f.High - f.Low)
		if point[k] < f.Low+near {
			point[k] = f.Low
		} else if point[k] > f.High-near {
			point[k] = f.High
		}
	}
	return point
}
