package present

import (
	"context"
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/spell"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Alone makes one run of each of a job's scenarios, for the times of its rules, which runs in a batch do not keep.
func Alone(ctx context.Context, job *batch.Job) (runs []batch.Run) {
	for i := range job.Scenarios {
		single := &batch.Job{Model: job.Model, Scenarios: job.Scenarios[i : i+1], Options: job.Options, Series: []model.Series{job.Model.States[0].Series().Summed()}}
		if run, err := single.Mean(ctx); err == nil { // or else the chart goes unshaded
			run.Spans = slices.DeleteFunc(run.Spans, func(s sim.Span) bool { return s.Rule.When != nil })
			runs = append(runs, run)
		}
	}
	return runs
}

// Failure is a run's failure, if it failed.
func Failure(run batch.Run) error {
	err := run.Err
	if err != nil && len(run.Model.Scenarios) > 1 {
		err = fmt.Errorf("%w\n    in the scenario %s", err, run.Scenario.Name)
	}
	if err != nil && run.IsStochastic() {
		err = fmt.Errorf("%w\n    in run %d of the seed %d", err, run.Number, run.Seed)
	}
	if err != nil && run.Drawn {
		err = fmt.Errorf("%w\n    with draw %d of the fit", err, run.Number)
	}
	return err
}

// Analyze analyses each of a job's scenarios at a time.
func Analyze(ctx context.Context, job *batch.Job, at float64) (Analyses, error) {
	all := Analyses{Model: job.Model}
	for _, scenario := range job.Scenarios {
		report, err := ngm.Analyze(ctx, job.Model, scenario, job.Options, at)
		if err != nil && len(job.Scenarios) > 1 {
			err = fmt.Errorf("%w\n    in the scenario %s", err, scenario.Name)
		}
		if err != nil {
			return all, err
		}
		all.Reports = append(all.Reports, report)
	}
	return all, nil
}

// Notes gives each note of the analyses once.
func (a Analyses) Notes() []string {
	var notes ScenarioNotes
	for _, r := range a.Reports {
		notes.Add(r.Scenario, r.Notes.Say(wording.Flags)...)
	}
	return notes.Among(len(a.Reports))
}

// ScenarioNotes gathers notes, each with the scenarios that it holds for.
type ScenarioNotes struct {
	notes []string
	where map[string][]string
}

// Add records some notes on a scenario.
func (n *ScenarioNotes) Add(s *model.Scenario, notes ...string) {
	if n.where == nil {
		n.where = map[string][]string{}
	}
	for _, note := range notes {
		if n.where[note] == nil {
			n.notes = append(n.notes, note)
		}
		if !slices.Contains(n.where[note], s.Name) {
			n.where[note] = append(n.where[note], s.Name)
		}
	}
}

// Among gives each note once, and names its scenarios unless they are all that there are.
func (n *ScenarioNotes) Among(scenarios int) (notes []string) {
	for _, note := range n.notes {
		if len(n.where[note]) < scenarios {
			note = "in " + spell.List(n.where[note]) + ", " + note
		}
		notes = append(notes, note)
	}
	return notes
}

// Thresholds finds the guides of a phase plane. A model with no R0 has none.
func Thresholds(ctx context.Context, job *batch.Job) map[string][]chart.Guide {
	all, _ := Analyze(ctx, job, job.Model.Time.Start)
	return all.Thresholds()
}
