package policy

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/text/note"
)

// noteSearch notes failed runs, an objective with no value, and an answer that is not unique or lies on a bound.
func (g *Goal) noteSearch() {
	if g.failures > 0 {
		g.Notes.Add(note.Infof(note.FailedRuns,
			"%d of %d runs failed and were passed over, the first with: %v", g.failures, g.Evaluations, note.FirstLine(g.firstFailure)))
	}
	if math.IsNaN(g.Value) {
		g.Notes.Add(note.Infof(note.NoValue, "at this answer %s has no value: its moment never comes", g.Objective.Name))
	}
	for k, f := range g.Factors {
		if f.Values != nil {
			continue
		}
		low, high := g.rangeOfTies(k)
		isOnBound := g.Point[k] == f.Low || g.Point[k] == f.High
		switch {
		case high-low > 0.01*(f.High-f.Low):
			g.Notes.Add(note.Infof(note.Unidentifiable,
				"this answer is one of many: others as good have %s from %.4g to %.4g", f.Name, low, high))
		case isOnBound && f.Low < f.High:
			g.Notes.Add(note.Infof(note.AtBound, "%s is at an end of its range, %g to %g", f.Name, f.Low, f.High))
		}
	}
}

// rangeOfTies gives the least and the greatest value of the factor k among the points that score as well as the best.
func (g *Goal) rangeOfTies(k int) (low, high float64) {
	const tolerance = 1e-7
	best := g.evaluated[0]
	low, high = best.X[k], best.X[k]
	for _, p := range g.evaluated {
		sameViolation := p.Violation <= best.Violation*(1+tolerance)
		sameObjective := math.Abs(p.Objective-best.Objective) <= tolerance*math.Abs(best.Objective)
		if sameViolation && sameObjective {
			low = min(low, p.X[k])
			high = max(high, p.X[k])
		}
	}
	return low, high
}

// checkLongerRun runs the answer four times as long, and notes if it only delays the epidemic until after the end.
func (g *Goal) checkLongerRun(ctx context.Context) error {
	job, err := g.jobAt(g.Point)
	if err != nil {
		return err
	}
	span := g.pool.Plan.Time
	job.End = new(span.Start + 4*(span.End-span.Start))
	job.Measures = g.Job.Measures
	job.Series = job.Model.Infections()
	if job.Prepare() != nil { // it is too long to run, and the answer stands without this check
		return nil
	}
	results, err := job.Pool(job.Plans[0]).Measure(ctx, [][]float64{nil})
	if err != nil || results[0].Err != nil {
		return err
	}
	longer := results[0]
	noteDelay := func(evidence note.Phrase) {
		g.Notes.Add(note.Infof(note.StillRising,
			"this answer may only push the peak past the end of the run, at %s: %v", span.Describe(span.End), evidence))
	}

	_, met := g.score(longer.Measures)
	for k, c := range g.Constraints {
		if g.Met[k] && !met[k] && c.UsesProbe("peak") {
			noteDelay(note.Phrasef("on a longer run, %s no longer holds", c.Name))
			return nil
		}
	}
	if g.Objective.UsesProbe("peak") && math.Abs(longer.Measures[0]-g.Value) > 1e-3*math.Abs(g.Value) {
		noteDelay(note.Phrasef("on a longer run, %s is %s", g.Objective.Name, human.Round(longer.Measures[0])))
		return nil
	}
	if peakTime, found := laterWave(job.Plans[0], longer, span.End); found && g.Feasible {
		noteDelay(note.Phrasef("infections rise after it, and peak at %s", span.Describe(peakTime)))
	}
	return nil
}

// laterWave finds a peak after the time end, in a deterministic run whose series are the infections.
// It counts only if the infections after the end are over a tenth of those before.
func laterWave(plan *sim.Plan, run sim.Result, end float64) (peakTime float64, found bool) {
	if len(plan.Request.Series) == 0 || plan.IsStochastic() {
		return 0, false
	}
	var infections []float64
	for row := range slices.Chunk(run.Rows, len(plan.Request.Series)) {
		infections = append(infections, floats.Sum(row))
	}
	endRow, _ := slices.BinarySearch(plan.Times, end)
	peakRow := endRow + floats.MaxIdx(infections[endRow:])
	rises := infections[peakRow] > 1.01*infections[endRow]
	isLarge := floats.Sum(infections[endRow+1:]) > 0.1*floats.Sum(infections[:endRow+1])
	return plan.Times[peakRow], rises && isLarge
}

// checkFinerRows runs the answer with finer rows, and notes each measure of a peak that changes by over 1%.
// A peak is read from the highest row, so a search favours points whose true peak lies between two rows.
func (g *Goal) checkFinerRows(ctx context.Context) error {
	job, err := g.jobAt(g.Point)
	if err != nil || job.IsStochastic() {
		return err
	}
	for _, measure := range g.reportedMeasures() {
		if measure.UsesProbe("peak") && measure.RequireScalar() == nil {
			job.Measures = append(job.Measures, measure)
		}
	}
	// If either run fails, the answer stands without this check.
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
			g.Notes.Add(note.Infof(note.CoarseRows,
				"%s looks only at the model's rows, where it is %s; between them it is %s",
				job.Measures[k].Name, human.Round(coarse.Measures[k]), human.Round(value),
			).Hintf("space them more closely with every"))
		}
	}
	return ctx.Err()
}
