package service

import (
	"context"
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
	"github.com/kermack/kermack/internal/text/spell"
)

// AnalyzeRequest asks for the reproduction numbers of a model, and what follows from them.
type AnalyzeRequest struct {
	Setup
	At        *string // the time of Rt, the growth rate and the generation time; by default the start
	Period    *string // with which the model is forced, for the R0 of a whole cycle
	Headlines bool    // only R0, the doubling time and herd immunity are wanted, which is quicker
}

// Analysis has a report on each scenario. If the model starts from a fit, they have the figures of its draws too.
type Analysis struct {
	Model   *Model
	Reports []*ngm.Report
	Notes   note.List

	job *batch.Job
}

// StateValues are the people in a state.
type StateValues = ngm.StateValues

// Analyze derives the figures from the next-generation matrix.
func (c Caller) Analyze(ctx context.Context, r AnalyzeRequest) (*Analysis, error) {
	call := c.beginWith(r.Setup)
	job, err := call.newJob(equations)
	if err != nil {
		return nil, err
	}
	request := ngm.Request{Headlines: r.Headlines}
	if request.At, err = call.analysisTime(r.At); err != nil {
		return nil, err
	}
	if request.Period, err = call.period(r.Period); err != nil {
		return nil, err
	}
	if job.IsStochastic() {
		job.Seed = call.seed()
	}
	if err := call.prepare(job); err != nil {
		return nil, err
	}
	reports, err := analyzeEach(ctx, job, request)
	if err != nil {
		return nil, err
	}
	call.note(notesOfReports(reports)...)
	if r.Model.Fit != nil {
		job.Draws = r.Model.Fit.DrawsFor(job.Model)
		for _, report := range reports {
			if err := report.AddDraws(ctx, job.Model, job.Options, job.Draws); err != nil {
				return nil, fmt.Errorf("%w\n    with a draw of the fit", err)
			}
		}
	}
	return &Analysis{Model: r.Model, Reports: reports, Notes: call.notes, job: job}, nil
}

func (c *modelCall) analysisTime(text *string) (float64, error) {
	span := c.model.Time
	if text == nil {
		return span.Start, nil
	}
	at, err := c.model.ParseNumber(c.caller.name(option.At), *text)
	if err != nil {
		return 0, note.AsUsage(err)
	}
	if at < span.Start {
		return 0, usagef("%v is before the start, which is at %s", option.At.Is(*text), span.Describe(span.Start))
	}
	return at, nil
}

func (c *modelCall) period(text *string) (float64, error) {
	if text == nil {
		return 0, nil
	}
	period, err := c.model.ParseNumber(c.caller.name(option.Period), *text)
	if err != nil {
		return 0, note.AsUsage(err)
	}
	if !(period > 0) {
		return 0, usagef("%v: a period must be above 0", option.Period.Is(*text))
	}
	return period, nil
}

// analyzeEach analyses each of a job's scenarios. With an error, it returns the reports on those before.
func analyzeEach(ctx context.Context, job *batch.Job, request ngm.Request) (reports []*ngm.Report, err error) {
	request.Model, request.Options = job.Model, job.Options
	for _, scenario := range job.Scenarios {
		request.Scenario = scenario
		report, err := ngm.Analyze(ctx, request)
		if err != nil && len(job.Scenarios) > 1 {
			err = fmt.Errorf("%w\n    in the scenario %s", err, scenario.Name)
		}
		if err != nil {
			return reports, err
		}
		reports = append(reports, report)
	}
	return reports, nil
}

func notesOfReports(reports []*ngm.Report) note.List {
	var notes scenarioNotes
	for _, r := range reports {
		notes.add(r.Scenario, r.Notes...)
	}
	return notes.among(len(reports))
}

// RtOverTime runs each scenario for its Rt in every row: once, or with each draw of the fit.
// With draws it also gives runs that tell when the rules are in force.
func (a *Analysis) RtOverTime(ctx context.Context) (summaries []Summary, rules []Run, err error) {
	job := &batch.Job{Model: a.job.Model, Scenarios: a.job.Scenarios, Options: a.job.Options, Threads: a.job.Threads, Series: []Line{model.Rt}}
	if a.Model.Fit != nil {
		job.Draws = a.job.Draws
		job.Runs = min(len(job.Draws.Points), DefaultEnsembleRuns)
		rules = ruleTimes(ctx, job.Model, job.Scenarios, job.Options)
	}
	if err := ngm.DeriveRt(job); err != nil {
		return nil, nil, err
	}
	summaries, err = job.Summaries(ctx)
	return summaries, rules, err
}

// scenarioNotes gathers notes, each with the scenarios that it holds for.
type scenarioNotes struct {
	notes     note.List
	scenarios [][]string // of each note
}

func (s *scenarioNotes) add(scenario *model.Scenario, notes ...note.Note) {
	for _, n := range notes {
		i := slices.IndexFunc(s.notes, n.Equal)
		if i < 0 {
			i = len(s.notes)
			s.notes, s.scenarios = append(s.notes, n), append(s.scenarios, nil)
		}
		if !slices.Contains(s.scenarios[i], scenario.Name) {
			s.scenarios[i] = append(s.scenarios[i], scenario.Name)
		}
	}
}

// among gives each note once, and names its scenarios unless they are all that there are.
func (s *scenarioNotes) among(scenarios int) (notes note.List) {
	for i, n := range s.notes {
		if len(s.scenarios[i]) < scenarios {
			n = n.In(spell.List(s.scenarios[i]))
		}
		notes = append(notes, n)
	}
	return notes
}
