package policy

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/numeric/optimize"
)

// never stands for the time of a moment that never comes, which is the best time for a hospital to fill.
const never = 1e200

// A judge scores runs. Their measures are the objective, and for each constraint whether it holds and by how much.
type judge struct {
	pool    *batch.Pool
	scales  []float64 // of each constraint's margin, so that beds and deaths weigh alike
	failed  int
	failure error // the first
}

func (g *Goal) measures() ([]*model.Symbol, error) {
	if err := g.Objective.Single(); err != nil {
		return nil, err
	}
	all := []*model.Symbol{bounded(g.Objective, g.Objective.Formula.Node)}
	for _, c := range g.Constraints {
		switch condition := c.Formula.Node; {
		case !condition.IsTruth():
			return nil, syntax.Errorf(c.Formula.Syntax.Start(), "%s is not a condition", c.Name).Hintf("compare it with a limit, as in: %s <= 500", c.Name)
		case condition.IsComparison() && condition.Op == expr.OpEqual && !c.Reads("peak_time", "first_time"):
			return nil, syntax.Errorf(c.Formula.Syntax.Start(), "no search meets == to the last digit").Hintf("use <= or >=, or minimize the abs() of the difference")
		}
		all = append(all, c, bounded(c, g.margin(c.Formula.Node)))
	}
	return all, nil
}

// margin is by how much a condition holds, less the solver's error, so that the answer holds in any run of it.
// A margin of exactly 0 is that of whole numbers, which have no error.
func (g *Goal) margin(condition *expr.Node) *expr.Node {
	margin := expr.Margin(condition)
	if !condition.IsComparison() || g.Job.IsStochastic() {
		return margin
	}
	size := expr.Min(expr.Map(expr.OpAbs, condition.Args[0]), expr.Map(expr.OpAbs, condition.Args[1]))
	return expr.Select(margin, expr.Sub(margin, expr.Mul(expr.Const(min(50*cmp.Or(g.Job.Rtol, sim.DefaultRtol), 1e-3)), size)), margin)
}

// bounded is a measure like another, with a value that is never infinite.
func bounded(like *model.Symbol, value *expr.Node) *model.Symbol {
	measure, formula := *like, *like.Formula
	formula.Node, measure.Formula = expr.Max(expr.Min(value, expr.Const(never)), expr.Const(-never)), &formula
	return &measure
}

func (g *Goal) scores(ctx context.Context, points [][]float64) ([]optimize.Score, error) {
	results, err := g.pool.Measure(ctx, points)
	if g.scales == nil {
		g.findScales(results)
	}
	scores := make([]optimize.Score, len(results))
	for i, result := range results {
		scores[i] = optimize.Failed
		if result.Err == nil {
			scores[i], _ = g.score(result.Measures)
		} else {
			g.failed, g.failure = g.failed+1, cmp.Or(g.failure, result.Err)
		}
	}
	return scores, err
}

// eachConstraint visits the cells of each constraint, in the measures of a run.
func (g *Goal) eachConstraint(measures []float64, visit func(k int, holds bool, margin float64)) {
	measures = measures[1:]
	for k, c := range g.Constraints {
		size := c.Shape.Size()
		for cell, margin := range measures[size:][:size] {
			// Over many runs a condition is a probability, and it is the means that must meet it.
			visit(k, measures[cell] == 1 || g.Job.Runs > 1 && margin >= 0, margin)
		}
		measures = measures[2*size:]
	}
}

func (g *Goal) findScales(results []sim.Result) {
	margins := make([][]float64, len(g.Constraints))
	for _, result := range results {
		if result.Err == nil {
			g.eachConstraint(result.Measures, func(k int, _ bool, margin float64) {
				if size := math.Abs(margin); size > 0 && size < math.Sqrt(never) {
					margins[k] = append(margins[k], size)
				}
			})
		}
	}
	g.scales = slices.Repeat([]float64{1}, len(margins))
	for k, sizes := range margins {
		slices.Sort(sizes)
		if sizes != nil {
			g.scales[k] = sizes[len(sizes)/2]
		}
	}
}

func (g *Goal) score(measures []float64) (score optimize.Score, met []bool) {
	met = slices.Repeat([]bool{true}, len(g.Constraints))
	g.eachConstraint(measures, func(k int, holds bool, margin float64) {
		if math.IsNaN(margin) {
			margin = -never
		}
		met[k] = met[k] && holds
		if !holds || margin < 0 {
			score.Violation += max(-margin/g.scales[k], 1/never)
		}
	})
	score.Objective = measures[0]
	if g.Maximise {
		score.Objective = -score.Objective
	}
	if math.IsNaN(score.Objective) {
		return optimize.Failed, met
	}
	return score, met
}
