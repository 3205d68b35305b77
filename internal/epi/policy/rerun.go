package policy

import (
	"context"
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// Best runs the answer, for some series, the model's measures, and those that the goal compares.
// If a point has many runs, it gives their means.
func (g *Goal) Best(ctx context.Context, series []model.Series) (batch.Run, error) {
	return g.meanRun(ctx, g.Job.Scenarios, g.Point, series)
}

// Base is like Best, but runs the scenario base as it is written, for comparison.
func (g *Goal) Base(ctx context.Context, series []model.Series) (batch.Run, error) {
	run, err := g.meanRun(ctx, g.Job.Model.Scenarios[:1], nil, series)
	if err != nil {
		err = fmt.Errorf("%w\n    in the scenario base as written, which the answer is compared with", err)
	}
	return run, err
}

func (g *Goal) meanRun(ctx context.Context, scenarios []*model.Scenario, point []float64, series []model.Series) (batch.Run, error) {
	job, err := g.jobAt(point)
	if err != nil {
		return batch.Run{}, err
	}
	job.Scenarios = scenarios
	job.Series = series
	job.Measures = g.reportedMeasures()
	if err := ngm.DeriveRt(job); err != nil {
		return batch.Run{}, err
	}
	return job.Mean(ctx)
}

// Risk runs the answer with the draws of a fit, for some series. The measures of the summary are the
// objective and then the truth of each constraint, whose mean is the probability that it holds.
func (g *Goal) Risk(ctx context.Context, draws batch.Draws, series []model.Series) (batch.Summary, error) {
	const maxRuns = 1000
	job, err := g.jobAt(g.Point)
	if err != nil {
		return batch.Summary{}, err
	}
	job.Draws = draws.Without(func(t model.Target) bool { // the factors keep the values of the answer
		return slices.ContainsFunc(g.Factors, func(f batch.Factor) bool { return f.Overlaps(t) })
	})
	job.Runs = min(len(draws.Points), maxRuns)
	job.Series = series
	job.Measures = []*model.Symbol{g.Objective}
	for _, c := range g.Constraints {
		failingCells := expr.Sum(expr.Not(c.Formula.Node), c.Shape.Size(), 1)
		holdsInAllCells := clampedMeasure(c, expr.Not(failingCells))
		holdsInAllCells.Shape = nil
		job.Measures = append(job.Measures, holdsInAllCells)
	}
	if err := ngm.DeriveRt(job); err != nil {
		return batch.Summary{}, err
	}
	summaries, err := job.Summaries(ctx)
	if err != nil {
		return batch.Summary{}, fmt.Errorf("%w\n    with a draw of the fit", err)
	}
	return summaries[0], nil
}

// jobAt returns an unprepared job like the goal's, whose model has the values of a point. A nil point changes no value.
func (g *Goal) jobAt(point []float64) (*batch.Job, error) {
	m, err := g.Job.Model.WithPoint(batch.Targets(g.Factors), point)
	if err != nil {
		return nil, err
	}
	return &batch.Job{
		Model:     m,
		Scenarios: g.Job.Scenarios,
		Options:   g.Job.Options,
		Runs:      g.Job.Runs,
		Draws:     g.Job.Draws,
		Threads:   g.Job.Threads,
	}, nil
}

// reportedMeasures lists the model's measures, and then the objective and the sides of the constraints,
// except for those that are constant or that the list already has.
func (g *Goal) reportedMeasures() []*model.Symbol {
	m := g.Job.Model
	candidates := []*model.Symbol{g.Objective}
	for _, c := range g.Constraints {
		candidates = append(candidates, m.ComparisonSides(c)...)
	}
	all := slices.Clone(m.Measures)
	for _, measure := range candidates {
		if m.Symbol(measure.Name) != nil || measure.Formula.Node.IsConst() {
			continue
		}
		isSame := func(s *model.Symbol) bool { return s == measure || syntax.Format(s.Formula.Syntax) == measure.Name }
		if !slices.ContainsFunc(all, isSame) {
			all = append(all, measure)
		}
	}
	return all
}
