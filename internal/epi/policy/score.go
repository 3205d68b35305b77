package policy

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/numeric/optimize"
)

// never is a finite stand-in for the infinite time of an event that never happens.
// The search must be able to rank it, because the best time for a hospital to fill is never.
const never = 1e200

// searchMeasures lists what each run of the search measures: the objective, and then for each constraint its truth and its margin.
func (g *Goal) searchMeasures() ([]*model.Symbol, error) {
	if err := g.Objective.RequireScalar(); err != nil {
		return nil, err
	}
	all := []*model.Symbol{clampedMeasure(g.Objective, g.Objective.Formula.Node)}
	for _, c := range g.Constraints {
		condition := c.Formula.Node
		if !condition.IsIndicator() {
			return nil, syntax.Errorf(c.Formula.Syntax.Start(), "%s is not a condition", c.Name).
				Hintf("compare it with a limit, as in: %s <= 500", c.Name)
		}
		isEquality := condition.IsComparison() && condition.Op == expr.OpEqual
		if isEquality && !c.UsesProbe("peak_time", "first_time") { // the time of a row can be met exactly
			return nil, syntax.Errorf(c.Formula.Syntax.Start(), "no search meets == to the last digit").
				Hintf("use <= or >=, or minimize the abs() of the difference")
		}
		all = append(all, c, clampedMeasure(c, g.margin(condition)))
	}
	return all, nil
}

// margin is by how much a condition holds, minus an allowance for the solver's error, so that the answer
// is feasible in any run of it. A margin of exactly 0 comes from whole numbers, which need no allowance.
func (g *Goal) margin(condition *expr.Node) *expr.Node {
	margin := expr.Margin(condition)
	if !condition.IsComparison() || g.Job.IsStochastic() {
		return margin
	}
	magnitude := expr.Min(expr.Map(expr.OpAbs, condition.Args[0]), expr.Map(expr.OpAbs, condition.Args[1]))
	relativeError := min(50*cmp.Or(g.Job.Rtol, sim.DefaultRtol), 1e-3)
	allowance := expr.Mul(expr.Const(relativeError), magnitude)
	return expr.Select(margin, expr.Sub(margin, allowance), margin)
}

// clampedMeasure returns a copy of a measure with another value, which it clamps to ±never.
func clampedMeasure(original *model.Symbol, value *expr.Node) *model.Symbol {
	formula := *original.Formula
	formula.Node = expr.Max(expr.Min(value, expr.Const(never)), expr.Const(-never))
	measure := *original
	measure.Formula = &formula
	return &measure
}

// evaluate runs and scores some points of the search, and records them. Its first call sets the scales of the margins.
func (g *Goal) evaluate(ctx context.Context, points [][]float64) ([]optimize.Score, error) {
	results, err := g.pool.Measure(ctx, points)
	if err != nil {
		return nil, err
	}
	if g.marginScales == nil {
		g.marginScales = g.medianMargins(results)
	}
	scores := make([]optimize.Score, len(results))
	for i, result := range results {
		if result.Err == nil {
			scores[i], _ = g.score(result.Measures)
		} else {
			scores[i] = optimize.Failed
			g.failures++
			g.firstFailure = cmp.Or(g.firstFailure, result.Err)
		}
		g.evaluated = append(g.evaluated, optimize.Point{X: points[i], Score: scores[i]})
	}
	return scores, nil
}

// eachConstraintCell visits every cell of every constraint k, in the values of the searchMeasures.
func (g *Goal) eachConstraintCell(measures []float64, visit func(k int, holds bool, margin float64)) {
	measures = measures[1:]
	for k, c := range g.Constraints {
		size := c.Shape.Size()
		truths := measures[:size]
		margins := measures[size:][:size]
		for cell, margin := range margins {
			// The mean of a truth over many runs is a probability. It is enough that the mean margin is not negative.
			holdsOnAverage := g.Job.Runs > 1 && margin >= 0
			visit(k, truths[cell] == 1 || holdsOnAverage, margin)
		}
		measures = measures[2*size:]
	}
}

// medianMargins gives the median size of each constraint's margin, leaving out 0 and the never of events. It is 1 if none is left.
func (g *Goal) medianMargins(results []sim.Result) []float64 {
	sizes := make([][]float64, len(g.Constraints))
	for _, result := range results {
		if result.Err != nil {
			continue
		}
		g.eachConstraintCell(result.Measures, func(k int, _ bool, margin float64) {
			if size := math.Abs(margin); size > 0 && size < math.Sqrt(never) {
				sizes[k] = append(sizes[k], size)
			}
		})
	}
	medians := make([]float64, len(sizes))
	for k := range sizes {
		medians[k] = 1
		if sizes[k] != nil {
			slices.Sort(sizes[k])
			medians[k] = sizes[k][len(sizes[k])/2]
		}
	}
	return medians
}

// score turns the values of the searchMeasures into a score to minimise, and says which constraints are met.
func (g *Goal) score(measures []float64) (score optimize.Score, met []bool) {
	met = slices.Repeat([]bool{true}, len(g.Constraints))
	g.eachConstraintCell(measures, func(k int, holds bool, margin float64) {
		if math.IsNaN(margin) {
			margin = -never
		}
		met[k] = met[k] && holds
		if !holds || margin < 0 {
			// The violation is above 0 even if a strict inequality fails with a margin of 0.
			score.Violation += max(-margin/g.marginScales[k], 1/never)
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
