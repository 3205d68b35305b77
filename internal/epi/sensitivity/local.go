package sensitivity

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
)

// A local study multiplies each parameter by 1 − h and by 1 + h. Runs in one batch share
// their steps, so that the solver's error all but cancels from their difference.
func (s *Study) designLocal() {
	factors := slices.Clone(s.Factors)
	for i := range factors {
		factors[i].Relative = true
	}
	s.Job.Design.Factors, s.runs = factors, 1+2*len(factors)
	if s.Job.Rtol == 0 || s.Job.Rtol > 1e-10 {
		s.Job.Rtol = 1e-10
	}
	if s.readsMoments() {
		s.Job.Model = s.Job.Model.WithFinerRows()
		s.note("a time moves in whole rows, so %s is read here on rows %.2g days apart, for changes of 1%%", s.Measure.Name, s.Job.Model.Time.Every)
	}
}

func (s *Study) readsMoments() bool { return s.Measure.Reads("peak_time", "first_time") }

// local gives d ln measure / d ln parameter, by central differences.
func (s *Study) local(ctx context.Context) error {
	s.Figures, s.SD = []string{"elasticity"}, math.NaN()
	h, noise := 1e-4, 1e-3
	if s.readsMoments() {
		h, noise = 1e-2, 1e-2
	}
	values, err := s.measure(ctx, s.runs, func(i int) []float64 {
		factors := slices.Repeat([]float64{1}, len(s.Factors))
		if i > 0 {
			factors[(i-1)/2] += h * float64(1-2*(i%2))
		}
		return factors
	})
	if err != nil {
		return err
	}
	s.Value = values[0]
	switch {
	case math.IsNaN(s.Value):
		return fmt.Errorf("%s has no value as the model stands, so there is no change to measure", s.Measure.Name)
	case s.Value == 0:
		return fmt.Errorf("%s is 0 as the model stands, so no change in it is a percentage", s.Measure.Name)
	}
	for j, f := range s.Factors {
		below, above := (s.Value-values[1+2*j])/(h*s.Value), (values[2+2*j]-s.Value)/(h*s.Value)
		elasticity := (below + above) / 2
		switch {
		case math.IsNaN(below) != math.IsNaN(above):
			elasticity = below
			if math.IsNaN(below) {
				elasticity = above
			}
			s.note("%s can move only one way from its value, so its elasticity is for that way", f.Name)
		case math.Abs(above-below) > 0.2*math.Abs(elasticity)+noise:
			s.note("%s has no elasticity to %s: a fall gives %.3g and a rise %.3g", s.Measure.Name, f.Name, below, above)
			elasticity = math.NaN()
		case math.Abs(elasticity) < 1e-7:
			elasticity = 0
		}
		s.Parameters = append(s.Parameters, Parameter{f, []Estimate{{elasticity, math.NaN(), math.NaN()}}})
	}
	if s.Measure.Reads("peak") && s.Job.Model.WithFinerRows().Time != s.Job.Model.Time {
		return s.compareWithFinerRows(ctx)
	}
	return nil
}

// compareWithFinerRows tells where the highest row answers otherwise than the peak itself: a peak that moves, slides past its row.
func (s *Study) compareWithFinerRows(ctx context.Context) error {
	job := &batch.Job{Model: s.Job.Model.WithFinerRows(), Scenarios: s.Job.Scenarios, Options: s.Job.Options, Threads: s.Job.Threads}
	finer := &Study{Job: job, Measure: s.Measure, Factors: s.Factors, Method: s.Method}
	if finer.Design() != nil || job.Prepare() != nil || finer.Answer(ctx) != nil {
		return ctx.Err()
	}
	var others []string
	for j, p := range finer.Parameters {
		if own, other := s.Parameters[j].Figures[0].Value, p.Figures[0].Value; math.Abs(own-other) > 0.01*math.Abs(other)+0.002 {
			others = append(others, fmt.Sprintf("%.4g for %s", other, p.Name))
		}
	}
	if others != nil {
		s.note("these are the elasticities of the highest row. Those of the peak between the rows are %s: to get them, space the rows more closely with every", strings.Join(others, ", "))
	}
	return nil
}
