// Package forecast samples the predictive distribution of observed columns, and summarises it by quantiles.
//
// The predictive distribution of a value y mixes its observation distribution over the uncertainty in the parameters θ:
//
//	p(y | data) = ∫ p(y | θ) p(θ | data) dθ
//
// Predict samples it by Monte Carlo. Each run of a job takes one draw of θ, and gives several draws of y at each time.
// At the times of the data this is a posterior predictive check, and at later times a forecast.
package forecast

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

// Levels are the probabilities of a prediction's quantiles: the 23 that forecast hubs ask for.
var Levels = []float64{
	0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5,
	0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99,
}

const (
	maxTotalSamples = 1 << 24 // over all columns and times of a scenario, which limits the memory
	minSamples      = 100     // for each column and time, which overrides that limit

	// noiseStream selects a random stream for the observation noise that no run, search or sampler uses.
	noiseStream = math.MaxUint64 - 1
)

// Prediction is the predictive distribution of a column at each of its times, observation noise included.
type Prediction struct {
	likelihood.Column
	Scenario  *model.Scenario
	Centre    []float64   // by time, the mean over the runs of Column.Centre
	Quantiles [][]float64 // by time, then by level; NaN at a time where any run gives the distribution invalid arguments
}

// Quantile gives the quantile at the time with the index row. The level must be one of the Levels.
func (p *Prediction) Quantile(row int, level float64) float64 {
	return p.Quantiles[row][slices.Index(Levels, level)]
}

// Predict prepares and runs a job, and predicts each column in each of its scenarios, scenario after scenario.
// It takes about the given number of samples for each column and time, from at most that many of the job's runs.
//
// The scenarios use common random numbers for the noise, so that their differences are due to the model.
func Predict(ctx context.Context, job *batch.Job, columns []likelihood.Column, samples int) ([]Prediction, error) {
	observer := likelihood.NewObserver(job, columns)
	values := 0
	for _, c := range columns {
		values += len(c.Times)
	}
	samples = max(min(samples, maxTotalSamples/values), minSamples)
	job.Runs = min(max(job.Runs, 1), samples)
	if err := job.Prepare(); err != nil {
		return nil, err
	}
	samplesPerRun := (samples + job.Runs - 1) / job.Runs

	var all []Prediction
	var current *accumulator
	err := job.Each(ctx, func(run batch.Run) error {
		if run.Err != nil {
			return fmt.Errorf("%w\n    in the scenario %s, with draw %d of the fit", run.Err, run.Request.Scenario.Name, run.Number)
		}
		if run.Number == 1 {
			current = newAccumulator(observer, run, job.Runs, samplesPerRun)
		}
		current.add(run)
		if run.Number == job.Runs {
			all = append(all, current.finish()...)
		}
		return nil
	})
	return all, err
}

// An accumulator gathers the predictive samples of one scenario.
type accumulator struct {
	reader        *likelihood.Reader
	source        rand.Source
	runs          int
	samplesPerRun int
	predictions   []Prediction  // by column
	samples       [][][]float64 // by column, then by time
}

func newAccumulator(observer *likelihood.Observer, first batch.Run, runs, samplesPerRun int) *accumulator {
	acc := &accumulator{
		reader:        observer.Reader(first.Plan),
		source:        rand.NewPCG(first.Seed, noiseStream),
		runs:          runs,
		samplesPerRun: samplesPerRun,
	}
	for _, c := range observer.Columns {
		acc.predictions = append(acc.predictions, Prediction{Column: c, Scenario: first.Request.Scenario, Centre: make([]float64, len(c.Times))})
		acc.samples = append(acc.samples, make([][]float64, len(c.Times)))
	}
	return acc
}

func (acc *accumulator) add(run batch.Run) {
	acc.reader.Read(run.Rows)
	for column := range acc.predictions {
		p := &acc.predictions[column]
		samples := acc.samples[column]
		a, b := acc.reader.Arguments(column)
		for i := range a {
			p.Centre[i] += p.Column.Centre(a[i], b[i]) / float64(acc.runs)
			for range acc.samplesPerRun {
				samples[i] = append(samples[i], p.Draw(a[i], b[i], acc.source))
			}
		}
	}
}

func (acc *accumulator) finish() []Prediction {
	for column := range acc.predictions {
		p := &acc.predictions[column]
		for _, sample := range acc.samples[column] {
			p.Quantiles = append(p.Quantiles, quantiles(sample))
		}
	}
	return acc.predictions
}

// quantiles sorts a sample, and returns its order statistics at the Levels. It does not interpolate, so that
// the quantiles of counts are whole. They are all NaN if any value is.
func quantiles(sample []float64) []float64 {
	slices.Sort(sample) // which puts NaN first
	if math.IsNaN(sample[0]) {
		return slices.Repeat([]float64{math.NaN()}, len(Levels))
	}
	result := make([]float64, len(Levels))
	for k, level := range Levels {
		result[k] = sample[int(level*float64(len(sample)))]
	}
	return result
}
