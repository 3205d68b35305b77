package fit

import (
	"context"
	"math"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/forecast"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/text/note"
)

// The sizes of predictive samples, for each column and time.
const (
	fittedSamples   = 4000
	forecastSamples = 20_000
)

// Fitted predicts the data that were fitted.
func (f *Fit) Fitted(ctx context.Context, threads int) ([]forecast.Prediction, error) {
	const maxRuns = 1000
	job := f.job()
	job.Threads = threads
	job.Draws = f.DrawsFor(job.Model)
	job.Runs = min(len(f.Draws), maxRuns)
	return forecast.Predict(ctx, job, f.Columns, fittedSamples)
}

// Forecast predicts columns that Future gave, from every draw. The job is unprepared, and its model has the estimates.
func (f *Fit) Forecast(ctx context.Context, job *batch.Job, columns []likelihood.Column) ([]forecast.Prediction, error) {
	job.Draws = f.DrawsFor(job.Model)
	job.Runs = len(f.Draws)
	return forecast.Predict(ctx, job, columns, forecastSamples)
}

// LastTime is the time of the data's last row, on the model's clock.
func (f *Fit) LastTime() float64 {
	return f.Data.Times[len(f.Data.Times)-1] - likelihood.TimeOffset(f.Model, f.Data)
}

// Period is the time between the rows of a forecast: that of the data, or a day if they have no regular spacing.
func (f *Fit) Period() float64 {
	if f.Data.Period == 0 {
		return 1
	}
	return f.Data.Period
}

// Future gives the fitted columns, without values, at the periods that end within horizon days of the data's last row.
func (f *Fit) Future(horizon float64) ([]likelihood.Column, error) {
	const maxValues = 50_000
	last := f.LastTime()
	period := f.Period()
	periods := math.Floor(horizon/period + 1e-9)
	if !(periods >= 1) {
		return nil, note.Errorf(note.Usage, "the horizon is in days, and must be at least %g, the period of the data", period)
	}
	if periods*float64(len(f.Columns)) > maxValues {
		return nil, note.Errorf(note.Usage, "a forecast has at most %d periods, counting those of every column", maxValues)
	}
	var columns []likelihood.Column
	for _, fitted := range f.Columns {
		c := likelihood.Column{Name: fitted.Name, Observation: fitted.Observation, Cell: fitted.Cell}
		for k := range int(periods) {
			c.Times = append(c.Times, last+float64(k+1)*period)
			c.From = append(c.From, last+float64(k)*period)
			c.Values = append(c.Values, math.NaN())
		}
		columns = append(columns, c)
	}
	return columns, nil
}
