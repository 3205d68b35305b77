package report

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

// A result is what is kept of a scenario's runs.
type result struct {
	scenario *model.Scenario
	first    batch.Run
	summary  batch.Summary // if there are many runs, and they are drawn
	samples  []sample      // of each outcome
	rising   []int         // for each outcome, the runs in which its peak is at the end
	courses  [][]course    // of each lead state, in each run
}

func (r *Report) simulate(ctx context.Context) error {
	var notes present.ScenarioNotes
	var summariser batch.Summariser
	var s *result
	err := r.Job.Each(ctx, func(run batch.Run) error {
		if run.Err != nil {
			return present.Failure(run)
		}
		if s == nil || s.scenario != run.Scenario {
			s = &result{scenario: run.Scenario, first: run, samples: make([]sample, len(r.outcomes)), rising: make([]int, len(r.outcomes)), courses: make([][]course, len(r.leads))}
			r.results = append(r.results, s)
		}
		s.add(run, r.outcomes)
		notes.Add(run.Scenario, run.Notes.Say(wording.Flags)...)
		if r.isEnsemble() && len(r.results) <= mostScenarios {
			summariser.Add(run)
			if summariser.Runs == r.Job.Runs {
				s.summary = summariser.Take()
				if s.summary.Kept < s.summary.Runs {
					notes.Add(run.Scenario, "the charts' bands are those of the first runs only; the table is of them all")
				}
			}
		}
		return nil
	})
	r.Notes = append(r.Notes, notes.Among(len(r.results))...)
	return err
}

func (s *result) add(run batch.Run, outcomes []outcome) {
	for lead := range s.courses {
		s.courses[lead] = append(s.courses[lead], follow(run.Times, run.Column(lead)))
	}
	for i, o := range outcomes {
		s.samples[i] = append(s.samples[i], run.Measures[i])
		if run.Rising[o.index] || o.lead >= 0 && s.courses[o.lead][len(s.samples[i])-1].endsHighest {
			s.rising[i]++
		}
	}
}

// isOpen reports whether an outcome reads a peak that has not come, in enough runs to move its range.
func (s *result) isOpen(outcome int) bool {
	return float64(s.rising[outcome]) > tail*float64(len(s.samples[outcome]))
}

// A course is the shape of a state's curve in one run.
type course struct {
	start, top, topTime, end float64
	endsHighest, endsRising  bool
}

func follow(times, people []float64) course {
	const ripple = 1e-5 // of a value: less may be the solver's error
	top, last := floats.MaxIdx(people), len(people)-1
	c := course{start: people[0], top: people[top], topTime: times[top], end: people[last]}
	if c.top <= c.start*(1+ripple) {
		c.top, c.topTime = c.start, times[0]
	}
	c.endsHighest = c.top > c.start && c.end >= c.top*(1-ripple)
	c.endsRising = last > 0 && c.end > people[last-1]*(1+ripple) && c.end > 1e-7*c.top
	return c
}

// isUnfinished reports whether a state ends on the rise or, on average, far from empty.
func isUnfinished(courses []course) bool {
	return shareOf(courses, func(c course) bool { return c.endsRising }) > tail ||
		each(courses, func(c course) float64 { return c.end }).mean() > 0.05*each(courses, func(c course) float64 { return c.top }).mean()
}

// tail is the share of runs that a range leaves out at each end.
const tail = 0.025

// A sample is a value in each run. It is NaN where a moment never came.
type sample []float64

func each[T any](items []T, value func(T) float64) sample {
	s := make(sample, len(items))
	for i, item := range items {
		s[i] = value(item)
	}
	return s
}

func shareOf(courses []course, holds func(course) bool) (part float64) {
	for _, c := range courses {
		if holds(c) {
			part++
		}
	}
	return part / float64(len(courses))
}

func (s sample) known() sample { return slices.DeleteFunc(slices.Clone(s), math.IsNaN) }

func (s sample) isWhole() bool { return !slices.ContainsFunc(s, math.IsNaN) }

func (s sample) mean() float64 { return stat.Mean(s, nil) }

func (s sample) quantile(level float64) float64 {
	return batch.Quantile(slices.Sorted(slices.Values(s)), level)
}

// less pairs the runs by number, so that each difference is between two runs with the same draw of a fit.
func (s sample) less(other sample) sample { return floats.SubTo(make(sample, len(s)), s, other) }

// isClearOfZero reports whether the mean lies more than two standard errors from 0.
func (s sample) isClearOfZero() bool {
	mean, sd := stat.MeanStdDev(s, nil)
	return math.Abs(mean) > 2*stat.StdErr(sd, float64(len(s)))
}
