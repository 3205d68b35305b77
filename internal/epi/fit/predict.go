package fit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/lang/model"
)

// Levels are those of a prediction's quantiles: the 23 that forecast hubs ask for.
var Levels = []float64{0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99}

// mostSamples limits the values that a prediction holds at once.
const mostSamples = 1 << 24

// Prediction is what a column may show at each of its times, noise included.
type Prediction struct {
	likelihood.Column
	Scenario  *model.Scenario
	Centre    []float64   // the mean, over the draws, of what is expected
	Quantiles [][]float64 // at each time, for each of the Levels
}

// Quantile gives one of the Levels at a time.
func (p *Prediction) Quantile(row int, level float64) float64 {
	return p.Quantiles[row][slices.Index(Levels, level)]
}

// Fitted predicts the data that were fitted.
func (f *Fit) Fitted(ctx context.Context, threads int) ([]Prediction, error) {
	job := f.job()
	job.Threads, job.Draws = threads, f.DrawsFor(job.Model)
	job.Runs = min(len(f.Draws), 1000)
	return predict(ctx, job, f.Columns, 4000)
}

// Forecast predicts columns that Future gave, from every draw, in a job of the model with its estimates.
func (f *Fit) Forecast(ctx context.Context, job *batch.Job, columns []likelihood.Column) ([]Prediction, error) {
	if job.Method == "" && job.IsStochastic() { // such runs would have to follow the data, which these do not
		job.Method = f.Options.Method
	}
	job.Draws, job.Runs = f.DrawsFor(job.Model), len(f.Draws)
	return predict(ctx, job, columns, 20_000)
}

// LastTime is that of the data's last row.
func (f *Fit) LastTime() float64 {
	return f.Data.Times[len(f.Data.Times)-1] - likelihood.Offset(f.Model, f.Data)
}

// Period is the time between the rows of a forecast: that of the data, or a day if they have none.
func (f *Fit) Period() float64 {
	if f.Data.Period == 0 {
		return 1
	}
	return f.Data.Period
}

// Future gives the fitted columns at the periods that end within so many days after the data's last row.
func (f *Fit) Future(horizon float64) (columns []likelihood.Column, err error) {
	const mostValues = 50_000
	last, period := f.LastTime(), f.Period()
	periods := math.Floor(horizon/period + 1e-9)
	if !(periods >= 1) {
		return nil, fmt.Errorf("the horizon is in days, and must be at least %g, the period of the data", period)
	} else if periods*float64(len(f.Columns)) > mostValues {
		return nil, fmt.Errorf("a forecast has at most %d periods, counting those of every column", mostValues)
	}
	for _, c := range f.Columns {
		c.Times, c.From, c.Values = nil, nil, nil
		for k := range int(periods) {
			c.Times, c.From, c.Values = append(c.Times, last+float64(k+1)*period), append(c.From, last+float64(k)*period), append(c.Values, math.NaN())
		}
		columns = append(columns, c)
	}
	return columns, nil
}

// predict draws about so many values of each column at each time, from the runs of a job, in each of its scenarios.
// They all have the same noise, so that their differences are the model's.
func predict(ctx context.Context, job *batch.Job, columns []likelihood.Column, samples int) (all []Prediction, err error) {
	observer, values := likelihood.NewObserver(job, columns), 0
	for _, c := range columns {
		values += len(c.Times)
	}
	samples = max(min(samples, mostSamples/values), 100)
	job.Runs = min(max(job.Runs, 1), samples)
	if err := job.Prepare(); err != nil {
		return nil, err
	}
	var s *sampler
	err = job.Each(ctx, func(run batch.Run) error {
		if run.Err != nil {
			return fmt.Errorf("%w\n    in the scenario %s, with draw %d of the fit", run.Err, run.Scenario.Name, run.Number)
		}
		if run.Number == 1 {
			s = newSampler(observer.Reader(run.Plan), run, job.Runs, (samples+job.Runs-1)/job.Runs)
		}
		s.add(run)
		if run.Number == job.Runs {
			all = append(all, s.predictions()...)
		}
		return nil
	})
	return all, err
}

// A sampler gathers the predictions of one scenario.
type sampler struct {
	reader        *likelihood.Reader
	source        rand.Source
	runs, repeats int
	made          []Prediction
	samples       [][][]float64 // of each column, at each time
}

func newSampler(reader *likelihood.Reader, first batch.Run, runs, repeats int) *sampler {
	s := &sampler{reader: reader, source: rand.NewPCG(first.Seed, math.MaxUint64-1), runs: runs, repeats: repeats}
	for _, c := range reader.Columns {
		s.made = append(s.made, Prediction{Column: c, Scenario: first.Scenario, Centre: make([]float64, len(c.Times))})
		s.samples = append(s.samples, make([][]float64, len(c.Times)))
	}
	return s
}

func (s *sampler) add(run batch.Run) {
	s.reader.Read(run.Rows)
	for column := range s.made {
		p := &s.made[column]
		a, b := s.reader.Arguments(column)
		for i := range a {
			p.Centre[i] += p.Column.Centre(a[i], b[i]) / float64(s.runs)
			for range s.repeats {
				s.samples[column][i] = append(s.samples[column][i], p.Draw(a[i], b[i], s.source))
			}
		}
	}
}

// predictions takes quantiles that are values of the sample, and so whole for counts. They are missing where any draw has no distribution.
func (s *sampler) predictions() []Prediction {
	for column, times := range s.samples {
		for _, sample := range times {
			slices.Sort(sample)
			quantiles := make([]float64, len(Levels))
			for k, level := range Levels {
				quantiles[k] = sample[int(level*float64(len(sample)))]
				if math.IsNaN(sample[0]) {
					quantiles[k] = math.NaN()
				}
			}
			s.made[column].Quantiles = append(s.made[column].Quantiles, quantiles)
		}
	}
	return s.made
}
