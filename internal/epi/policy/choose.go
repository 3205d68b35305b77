package policy

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/kermack/kermack/internal/numeric/optimize"
)

// choose takes the best point that is as good when rounded and run alone. An optimum lies on the
// very edge of its constraints, and must not fall over it when somebody types it in.
func (g *Goal) choose(ctx context.Context) error {
	try := func(point []float64) (optimize.Score, error) {
		results, err := g.pool.Measure(ctx, [][]float64{point})
		if err != nil || results[0].Err != nil {
			return optimize.Failed, err
		}
		score, met := g.score(results[0].Measures)
		g.Point, g.Feasible, g.Met, g.Value = point, !slices.Contains(met, false), met, results[0].Measures[0]
		if math.Abs(g.Value) >= never/float64(max(g.Job.Runs, 1)) {
			g.Value = math.NaN()
		}
		return score, nil
	}
	best := g.tried[0].Score
	for _, digits := range []int{6, 9, 17} {
		for rank := 0; rank < len(g.tried); rank += 1 + rank/8 {
			if g.tried[rank].Violation > best.Violation*(1+1e-6) || g.tried[rank].Objective > best.Objective+1e-4*math.Abs(best.Objective) {
				break
			}
			score, err := try(g.rounded(g.tried[rank].X, digits))
			if err != nil || score.Violation <= best.Violation*(1+1e-5) && score.Objective <= best.Objective+1e-5*math.Abs(best.Objective) {
				return err
			}
		}
	}
	for rank := 0; ; rank += 1 + rank/8 { // the solver's error matters: step back from the edge
		if score, err := try(g.tried[min(rank, len(g.tried)-1)].X); err != nil || score.Violation == 0 || best.Violation > 0 {
			return err
		} else if rank >= len(g.tried) {
			_, err := try(g.tried[0].X)
			return err
		}
	}
}

func (g *Goal) rounded(point []float64, digits int) []float64 {
	point = slices.Clone(point)
	for k, f := range g.Factors {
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
