package sensitivity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/text/note"
)

// evaluate gives the measure at each point of the study, or NaN where it is missing, and notes why it is.
// It calls pointAt with each index in turn.
func (s *Study) evaluate(ctx context.Context, pointAt func(i int) []float64) ([]float64, error) {
	const batchSize = 1 << 14 // limits the points and results that are held at once
	count := s.numPoints
	values := make([]float64, 0, count)
	var failed, rising int
	var firstFailure error
	for len(values) < count {
		points := make([][]float64, min(batchSize, count-len(values)))
		for i := range points {
			points[i] = pointAt(len(values) + i)
		}
		results, err := s.pool.Measure(ctx, points)
		if err != nil {
			return nil, err
		}
		for _, result := range results {
			value := math.NaN()
			if result.Err != nil {
				failed++
				firstFailure = cmp.Or(firstFailure, result.Err)
			} else {
				value = result.Measures[0]
				if result.Rising[0] {
					rising++
				}
			}
			if math.IsNaN(value) {
				s.Missing++
			}
			values = append(values, value)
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

// summarise sets the mean and sd of the values that are not missing. It fails if too few
// samples are usable, or if the measure varies by no more than the solver's error.
func (s *Study) summarise(values []float64, usable int) error {
	if usable < max(s.Samples/10, MinSamples/2+len(s.Factors)) {
		return note.Errorf(note.BadModel, "only %d of %d samples have a value of %s in all their runs, which is too few\n%v",
			usable, s.Samples, s.Measure.Name, joinLines(s.Notes))
	}
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	s.Usable = usable
	s.Value, s.SD = stat.MeanStdDev(values, nil)
	solverError := 10 * s.pool.Plan.Rtol * math.Abs(s.Value)
	if floats.Max(values)-floats.Min(values) <= solverError {
		return note.Errorf(note.BadModel, "%s is %.6g in every run, so none of these parameters matters to it", s.Measure.Name, s.Value)
	}
	if usable < s.Samples {
		s.Notes.Add(note.Infof(note.LeftOut,
			"the figures rest on the %d of %d samples that have values, and so understate whatever decides that there is one",
			usable, s.Samples))
	}
	return nil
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
