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

// jobAt returns a job of the same model and options, for one point and not yet prepared.
func (g *Goal) jobAt(point []float64) (job *batch.Job, err error) {
	job = &batch.Job{Model: g.Job.Model, Scenarios: g.Job.Scenarios, Options: g.Job.Options, Runs: g.Job.Runs, Draws: g.Job.Draws, Threads: g.Job.Threads}
	for k := 0; k < len(point) && err == nil; k++ {
		job.Model, err = job.Model.With(g.Factors[k].Target, point[k:k+1])
	}
	return job, err
}

// Best runs the answer, for some series, the model's measures and what the goal compares. Under chance it gives their means.
func (g *Goal) Best(ctx context.Context, series []model.Series) (batch.Run, error) {
	return g.show(ctx, g.Job.Scenarios, g.Point, series)
}

// Base is Best for the scenario base as it is written.
func (g *Goal) Base(ctx context.Context, series []model.Series) (batch.Run, error) {
	run, err := g.show(ctx, g.Job.Model.Scenarios[:1], nil, series)
	if err != nil {
		err = fmt.Errorf("%w\n    in the scenario base as written, which the answer is compared with", err)
	}
	return run, err
}

func (g *Goal) show(ctx context.Context, scenarios []*model.Scenario, point []float64, series []model.Series) (batch.Run, error) {
	job, err := g.jobAt(point)
	if err != nil {
		return batch.Run{}, err
	}
	job.Scenarios, job.Series, job.Measures = scenarios, series, g.shown()
	if err := ngm.DeriveRt(job); err != nil {
		return batch.Run{}, err
	}
	return job.Mean(ctx)
}

// Risk runs the answer with some draws of a fit, for some series. Its measures are the objective and the constraints.
func (g *Goal) Risk(ctx context.Context, draws batch.Draws, series []model.Series) (batch.Summary, error) {
	job, err := g.jobAt(g.Point)
	if err != nil {
		return batch.Summary{}, err
	}
	job.Draws = draws.Without(func(t model.Target) bool {
		return slices.ContainsFunc(g.Factors, func(f batch.Factor) bool { return f.Overlaps(t) })
	})
	job.Runs, job.Series, job.Measures = min(len(draws.Points), 1000), series, []*model.Symbol{g.Objective}
	for _, c := range g.Constraints { // in all its cells
		job.Measures = append(job.Measures, bounded(c, expr.Not(expr.Sum(expr.Not(c.Formula.Node), c.Shape.Size(), 1))))
		job.Measures[len(job.Measures)-1].Shape = nil
	}
	if err := ngm.DeriveRt(job); err != nil {
		return batch.Summary{}, err
	}
	all, err := job.Summaries(ctx)
	if err != nil {
		return batch.Summary{}, fmt.Errorf("%w\n    with a draw of the fit", err)
	}
	return all[0], nil
}

// shown adds to the model's measures those that the goal has made up.
func (g *Goal) shown() []*model.Symbol {
	m := g.Job.Model
	all, made := slices.Clone(m.Measures), []*model.Symbol{g.Objective}
	for _, c := range g.Constraints {
		made = append(made, m.Sides(c)...)
	}
	for _, measure := range made {
		same := func(s *model.Symbol) bool { return s == measure || syntax.Format(s.Formula.Syntax) == measure.Name }
		if m.Symbol(measure.Name) == nil && !measure.Formula.Node.IsConst() && !slices.ContainsFunc(all, same) {
			all = append(all, measure)
		}
	}
	return all
}
