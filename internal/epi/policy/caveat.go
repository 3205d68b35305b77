package policy

import (
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/human"
)

// describeSearch tells of failed runs, of answers on a bound, and of others that are as good.
func (g *Goal) describeSearch() {
	g.Tried = len(g.tried)
	if g.failed > 0 {
		first, _, _ := strings.Cut(g.failure.Error(), "\n")
		g.note("%d of %d runs failed and were passed over, the first with: %s", g.failed, g.Tried, first)
	}
	if math.IsNaN(g.Value) {
		g.note("at this answer %s has no value: its moment never comes", g.Objective.Name)
	}
	best := g.tried[0]
	for k, f := range g.Factors {
		low, high := best.X[k], best.X[k]
		for _, p := range g.tried {
			if p.Violation <= best.Violation*(1+1e-7) && math.Abs(p.Objective-best.Objective) <= 1e-7*math.Abs(best.Objective) {
				low, high = min(low, p.X[k]), max(high, p.X[k])
			}
		}
		switch {
		case f.Values != nil:
		case high-low > 0.01*(f.High-f.Low):
			g.note("this answer is one of many: others as good have %s from %.4g to %.4g", f.Name, low, high)
		case f.Low < f.High && (g.Point[k] == f.Low || g.Point[k] == f.High):
			g.note("%s is at an end of its range, %g to %g", f.Name, f.Low, f.High)
		}
	}
}

// lookPastTheEnd runs the answer four times as long, to see whether it only puts the epidemic off.
func (g *Goal) lookPastTheEnd(ctx context.Context) error {
	job, err := g.jobAt(g.Point)
	if err != nil {
		return err
	}
	span := g.pool.Plan.Time
	job.End = new(span.Start + 4*(span.End-span.Start))
	job.Measures, job.Series = g.Job.Measures, job.Model.Infections()
	if job.Prepare() != nil { // too long to run
		return nil
	}
	results, err := job.Pool(job.Plans[0]).Measure(ctx, [][]float64{nil})
	if err != nil || results[0].Err != nil {
		return err
	}
	longer, warning := results[0], "this answer may only push the peak past the end of the run, at "+span.Describe(span.End)
	_, met := g.score(longer.Measures)
	for k, c := range g.Constraints {
		if g.Met[k] && !met[k] && c.Reads("peak") {
			g.note("%s: on a longer run, %s no longer holds", warning, c.Name)
			return nil
		}
	}
	if g.Objective.Reads("peak") && math.Abs(longer.Measures[0]-g.Value) > 1e-3*math.Abs(g.Value) {
		g.note("%s: on a longer run, %s is %s", warning, g.Objective.Name, human.Round(longer.Measures[0]))
	} else if when, comes := laterWave(job.Plans[0], longer, span); comes && g.Feasible {
		g.note("%s: infections rise after it, and peak at %s", warning, span.Describe(when))
	}
	return nil
}

// lookBetweenRows runs the answer with finer rows, for a search is drawn to peaks that hide between two.
func (g *Goal) lookBetweenRows(ctx context.Context) error {
	job, err := g.jobAt(g.Point)
	if err != nil || job.IsStochastic() {
		return err
	}
	for _, measure := range g.shown() {
		if measure.Reads("peak") && measure.Single() == nil {
			job.Measures = append(job.Measures, measure)
		}
	}
	coarse, err := job.Mean(ctx)
	if err != nil {
		return ctx.Err()
	}
	job.Model = job.Model.WithFinerRows()
	fine, err := job.Mean(ctx)
	if err != nil {
		return ctx.Err()
	}
	for k, value := range fine.Measures {
		if math.Abs(value-coarse.Measures[k]) > 0.01*math.Abs(value) {
			g.note("%s looks only at the model's rows, where it is %s; between them it is %s: space them more closely with every", job.Measures[k].Name, human.Round(coarse.Measures[k]), human.Round(value))
		}
	}
	return ctx.Err()
}

// laterWave finds a peak of infections after the end, if it adds much to those before.
func laterWave(plan *sim.Plan, run sim.Result, span model.Time) (when float64, comes bool) {
	if len(plan.Series) == 0 || plan.IsStochastic() {
		return 0, false
	}
	var infections []float64
	for row := range slices.Chunk(run.Rows, len(plan.Series)) {
		infections = append(infections, floats.Sum(row))
	}
	end, _ := slices.BinarySearch(plan.Times, span.End)
	top := end + floats.MaxIdx(infections[end:])
	return plan.Times[top], infections[top] > 1.01*infections[end] && floats.Sum(infections[end+1:]) > 0.1*floats.Sum(infections[:end+1])
}
