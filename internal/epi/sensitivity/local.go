package sensitivity

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/text/note"
)

// designLocal makes the values of the job's factors multipliers, and makes its runs precise enough to take differences of.
func (s *Study) designLocal() {
	const maxRtol = 1e-10
	factors := slices.Clone(s.Factors)
	for i := range factors {
		factors[i].Relative = true
	}
	s.Job.Design.Factors = factors
	if s.Job.Rtol == 0 || s.Job.Rtol > maxRtol {
		s.Job.Rtol = maxRtol
	}
	if s.readsEventTime() {
		s.Job.Model = s.Job.Model.WithFinerRows()
		s.Notes.Add(note.Infof(note.CoarseRows,
			"a time moves in whole rows, so %s is read here on rows %.2g days apart, for changes of 1%%",
			s.Measure.Name, s.Job.Model.Time.Every))
	}
}

// readsEventTime reports whether the measure depends on the time of a row, and so is a step function of the parameters.
func (s *Study) readsEventTime() bool { return s.Measure.UsesProbe("peak_time", "first_time") }

// local estimates the elasticity of the measure f to each factor x, by central differences:
//
//	d ln f / d ln x ≈ (f(x (1 + h)) − f(x (1 − h))) / (2 h f(x))
//
// Runs in one batch share the solver's steps, so most of its error cancels from their difference.
func (s *Study) local(ctx context.Context) error {
	s.IndexNames = []string{"elasticity"}
	s.SD = math.NaN()
	h := 1e-4
	tolerance := 1e-3 // the numerical error to allow in an elasticity
	if s.readsEventTime() {
		h = 1e-2
		tolerance = 1e-2
	}
	// The first point is the model as it stands. Then each factor goes down, and up.
	values, err := s.evaluate(ctx, func(i int) []float64 {
		multipliers := slices.Repeat([]float64{1}, len(s.Factors))
		if i%2 == 1 {
			multipliers[(i-1)/2] -= h
		} else if i > 0 {
			multipliers[(i-1)/2] += h
		}
		return multipliers
	})
	if err != nil {
		return err
	}
	s.Value = values[0]
	switch {
	case math.IsNaN(s.Value):
		return note.Errorf(note.BadModel, "%s has no value as the model stands, so there is no change to measure", s.Measure.Name)
	case s.Value == 0:
		return note.Errorf(note.BadModel, "%s is 0 as the model stands, so no change in it is a percentage", s.Measure.Name)
	}
	for j, f := range s.Factors {
		backward := (s.Value - values[1+2*j]) / (h * s.Value)
		forward := (values[2+2*j] - s.Value) / (h * s.Value)
		elasticity := s.combineDifferences(f.Name, backward, forward, tolerance)
		s.Parameters = append(s.Parameters, Parameter{Factor: f, Indices: []Estimate{withoutInterval(elasticity)}})
	}
	if s.Measure.UsesProbe("peak") && s.Job.Model.WithFinerRows().Time != s.Job.Model.Time {
		return s.compareWithFinerRows(ctx)
	}
	return nil
}

// combineDifferences makes an elasticity from the two one-sided ones. It is NaN at a kink or a jump, where they disagree.
func (s *Study) combineDifferences(factor string, backward, forward, tolerance float64) float64 {
	const roundingError = 1e-7
	central := (backward + forward) / 2
	switch {
	case math.IsNaN(backward) != math.IsNaN(forward):
		s.Notes.Add(note.Infof(note.AtBound, "%s can move only one way from its value, so its elasticity is for that way", factor))
		if math.IsNaN(backward) {
			return forward
		}
		return backward
	case math.Abs(forward-backward) > 0.2*math.Abs(central)+tolerance:
		s.Notes.Add(note.Infof(note.NoValue,
			"%s has no elasticity to %s: a fall gives %.3g and a rise %.3g", s.Measure.Name, factor, backward, forward))
		return math.NaN()
	case math.Abs(central) < roundingError:
		return 0
	}
	return central
}

// compareWithFinerRows repeats the study on finer rows, and notes the elasticities that change. A peak is read from
// the highest row, and if a factor moves the peak in time, the value on that row changes even though the height does not.
func (s *Study) compareWithFinerRows(ctx context.Context) error {
	job := &batch.Job{
		Model:     s.Job.Model.WithFinerRows(),
		Scenarios: s.Job.Scenarios,
		Options:   s.Job.Options,
		Threads:   s.Job.Threads,
	}
	finer := &Study{
		Job:     job,
		Measure: s.Measure,
		Factors: s.Factors,
		Method:  s.Method,
		Samples: s.Samples,
	}
	if finer.Design() != nil || job.Prepare() != nil || finer.Answer(ctx) != nil {
		return ctx.Err() // the answer stands without this check
	}
	var changed []string
	for j, p := range finer.Parameters {
		coarse := s.Parameters[j].Indices[0].Value
		fine := p.Indices[0].Value
		if math.Abs(coarse-fine) > 0.01*math.Abs(fine)+0.002 {
			changed = append(changed, fmt.Sprintf("%.4g for %s", fine, p.Name))
		}
	}
	if changed != nil {
		s.Notes.Add(note.Infof(note.CoarseRows,
			"these are the elasticities of the highest row. Those of the peak between the rows are %s", strings.Join(changed, ", "),
		).Hintf("to get them, space the rows more closely with every"))
	}
	return nil
}
