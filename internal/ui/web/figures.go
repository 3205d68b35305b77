package web

import (
	"context"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/ui/present"
)

// figures are the numbers beside the chart, with a column for each scenario.
type figures struct {
	Columns []column `json:"columns"`
	Notes   []string `json:"notes"`
}

type column struct {
	Scenario string    `json:"scenario"`
	Readings []reading `json:"readings"`
}

type reading struct {
	Name    string `json:"name"`
	Shown   string `json:"shown"`
	Meaning string `json:"meaning"`
	Value   number `json:"value"`
	Rising  bool   `json:"rising"`
}

func newColumn(scenario string, readings []present.Reading) column {
	c := column{Scenario: scenario}
	for _, r := range readings {
		c.Readings = append(c.Readings, reading{r.Name, r.Shown, r.Meaning, number(r.Value), r.Rising})
	}
	return c
}

// eachTrial joins the columns that the present and the pinned trial give.
func (r *request) eachTrial(columnsOf func(*batch.Job) ([]column, error)) (any, error) {
	var all []column
	for _, t := range r.trials() {
		var columns []column
		job, err := r.job(t)
		if err == nil {
			columns, err = columnsOf(job)
		}
		if err := r.excuse(t, err); err != nil {
			return nil, err
		}
		all = append(all, columns...)
	}
	return figures{all, r.notes}, nil
}

func (r *request) measures(ctx context.Context) (any, error) {
	const mostReadings = 200
	return r.eachTrial(func(job *batch.Job) (columns []column, err error) {
		job.Measures = job.Model.Measures
		if job.Measures == nil {
			return nil, nil
		}
		if err := r.prepare(job); err != nil {
			return nil, err
		}
		runs, err := r.run(ctx, job)
		if err != nil {
			return nil, err
		}
		for _, run := range runs {
			readings := present.MeasureReadings(run)
			if len(readings) > mostReadings {
				readings = readings[:mostReadings]
				r.note("only the first measures are shown: kermack run --measures gives them all")
			}
			columns = append(columns, newColumn(run.Scenario.Name, readings))
		}
		r.note(present.RunNotes(runs, false)...)
		if job.IsStochastic() { // a reading says if it is rising
			r.note(oneOfMany)
		}
		return columns, nil
	})
}

const oneOfMany = "this is one run among many that could happen: the view Chance gives their spread"

func (r *request) analysis(ctx context.Context) (any, error) {
	return r.eachTrial(func(job *batch.Job) (columns []column, err error) {
		if job.IsStochastic() {
			job.Method = "ode"
		}
		all, err := present.Analyze(ctx, job, job.Model.Time.Start)
		if err != nil {
			return nil, err
		}
		for i, one := range all.Reports {
			columns = append(columns, newColumn(one.Scenario.Name, all.Headlines(i)))
		}
		r.note(all.HeadlineNotes()...)
		return columns, nil
	})
}
