package sensitivity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/text/note"
)

// evaluate gives the measure at each point of the study, or NaN where it is missing, and notes why it is.
// Stochastic runs at two points share their streams only if streamsOf gives the same for both.
func (s *Study) evaluate(ctx context.Context, streamsOf func(i int) int) ([]float64, error) {
	const batchSize = 1 << 14 // limits the runs that are held at once
	count := s.numPoints
	runsEach := max(s.Job.Runs, 1)
	values := make([]float64, 0, count)
	var failed, rising int
	var firstFailure error
	for len(values) < count {
		first := len(values)
		points := make([][]float64, min(max(batchSize/runsEach, 1), count-first))
		for i := range points {
			points[i] = s.pointAt(first + i)
		}
		results, err := s.pool.RunSamples(ctx, points, func(i int) int { return streamsOf(first + i) })
		if err != nil {
			return nil, err
		}
		for runs := range slices.Chunk(results, runsEach) {
			if k := slices.IndexFunc(runs, func(run sim.Result) bool { return run.Err != nil }); k >= 0 {
				failed++
				firstFailure = cmp.Or(firstFailure, runs[k].Err)
			} else if runs[0].Rising[0] {
				rising++
			}
			value := meanMeasure(runs)
			if math.IsNaN(value) {
				s.Missing++
			}
			values = append(values, value)
			if s.Job.IsStochastic() {
				s.chance = append(s.chance, splitHalfError(runs))
			}
		}
	}
	s.Points = count

	if failed == count {
		return nil, firstFailure
	}
	if failed > 0 {
		s.Notes.Add(note.Infof(note.FailedRuns, "%d of %d runs failed, the first with: %v", failed, count, note.FirstLine(firstFailure)))
	}
	name := s.Measure.Name
	if censored := s.Missing - failed; censored > 0 {
		s.Notes.Add(note.Infof(note.NoValue, "in %d of %d runs, %s has no value, because its moment never came", censored, count, name).
			Hintf("run longer, or cap it, as in min(%s, %g)", name, s.pool.Plan.Time.End))
	}
	if rising > 0 {
		s.Notes.Add(note.Infof(note.StillRising,
			"in %d of %d runs, %s reads a peak that is still rising on the last row", rising, count, name,
		).Hintf("run longer"))
	}
	return values, nil
}

// meanMeasure is the mean of the measure over some runs. It is NaN if any of them failed, or has no value.
func meanMeasure(runs []sim.Result) float64 {
	sum := 0.0
	for _, run := range runs {
		if run.Err != nil {
			return math.NaN()
		}
		sum += run.Measures[0]
	}
	return sum / float64(len(runs))
}

// summarise sets the mean and sd of the values that are not missing, and returns a scaling for them. It fails
// if too few samples are usable, or if the measure varies by no more than its numerical error.
func (s *Study) summarise(ctx context.Context, values []float64, usable int) (scaling, error) {
	if usable < max(s.Samples/10, MinSamples/2+len(s.Factors)) {
		return scaling{}, note.Errorf(note.BadModel, "only %d of %d samples have a value of %s in all their runs, which is too few\n%v",
			usable, s.Samples, s.Measure.Name, joinLines(s.Notes))
	}
	s.Usable = usable
	present := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	low, high := floats.Min(present), floats.Max(present)
	if low == high {
		return scaling{}, note.Errorf(note.BadModel, "%s is %.6g in every run, so none of these parameters matters to it", s.Measure.Name, low)
	}
	scale := scalingOf(low, high)
	mean, sd := stat.MeanStdDev(scale.apply(present), nil)
	s.Value, s.SD = scale.origin+mean*scale.unit, sd*scale.unit
	if s.Job.IsStochastic() {
		s.noteChance()
	} else if err := s.checkPrecision(ctx, values, scale); err != nil {
		return scaling{}, err
	}
	if usable < s.Samples {
		s.Notes.Add(note.Infof(note.LeftOut,
			"the figures rest on the %d of %d samples that have values, and so understate whatever decides that there is one",
			usable, s.Samples))
	}
	return scale, nil
}

// joinLines puts each note on a line of its own.
func joinLines(notes note.List) (lines note.Phrase) {
	for i, n := range notes {
		if i == 0 {
			lines = note.Phrasef("%v", n)
		} else {
			lines = note.Phrasef("%v\n%v", lines, n)
		}
	}
	return lines
}
