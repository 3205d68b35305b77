package batch

import (
	"context"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/sim"
)

// Stats are what a Summary tells of each value, in order.
var Stats = []string{"mean", "sd", "q0.025", "q0.25", "q0.5", "q0.75", "q0.975"}

var quantileLevels = []float64{0.025, 0.25, 0.5, 0.75, 0.975}

// MaxKept is how many values a summary keeps for its quantiles. Past that they
// are those of the first runs, which are a random sample of them all.
const MaxKept = 1 << 24

// Moments is the moments and the range of the numbers added to it (Welford 1962).
type Moments struct {
	N, Min, Max        float64
	sum, mean, squares float64 // squares is the sum of the squared deviations from the mean
}

// Add counts a number, unless it is missing.
func (s *Moments) Add(x float64) {
	if math.IsNaN(x) {
		return
	}
	s.N++
	if s.N == 1 {
		s.Min, s.Max = x, x
	}
	s.sum += x // which is exact for counts, as the running mean is not
	delta := x - s.mean
	s.mean += delta / s.N
	s.squares += delta * (x - s.mean)
	s.Min, s.Max = min(s.Min, x), max(s.Max, x)
}

// Mean is NaN if there are no numbers.
func (s *Moments) Mean() float64 { return s.sum / s.N }

// SD is NaN if there are fewer than two.
func (s *Moments) SD() float64 { return math.Sqrt(s.squares / max(s.N-1, 0)) }

// Summary is the runs of one scenario at one point. Each of its Stats is laid out as a run is.
type Summary struct {
	Stats    []Run
	Measures []Moments // of each cell, over the runs that gave it a value
	Rising   []int     // for each measure, the number of runs
	Runs     int       // that did not fail
	Kept     int       // of them, for the quantiles
}

// Summariser gathers consecutive runs.
type Summariser struct {
	Summary
	first   Run
	moments []Moments
	kept    [][]float64
}

// Add counts a run, unless it failed.
func (s *Summariser) Add(run Run) {
	if s.Runs == 0 {
		s.first = run
	}
	if run.Err != nil {
		return
	}
	values := slices.Concat(run.Rows, run.Measures)
	s.Runs++
	if s.Runs == 1 {
		s.moments = make([]Moments, len(values))
		s.Rising = make([]int, len(run.Rising))
	}
	for i, x := range values {
		s.moments[i].Add(x)
	}
	for k, rising := range run.Rising {
		if rising {
			s.Rising[k]++
		}
	}
	if len(s.kept) == 0 || (len(s.kept)+1)*max(len(values), 8) <= MaxKept {
		s.kept = append(s.kept, values)
	}
}

// Take returns the summary, and begins the next.
func (s *Summariser) Take() Summary {
	summary, rows := s.Summary, len(s.first.Rows)
	stats := make([][]float64, len(Stats))
	sample := make([]float64, 0, len(s.kept))
	for i := range s.moments {
		sample = sample[:0]
		for _, values := range s.kept {
			if !math.IsNaN(values[i]) {
				sample = append(sample, values[i])
			}
		}
		slices.Sort(sample)
		stats[0] = append(stats[0], s.moments[i].Mean())
		stats[1] = append(stats[1], s.moments[i].SD())
		for k, level := range quantileLevels {
			stats[2+k] = append(stats[2+k], Quantile(sample, level))
		}
	}
	for k, values := range stats {
		run := s.first
		run.Stat = Stats[k]
		run.Result = &sim.Result{
			Rows:       values[:rows],
			Measures:   values[rows:],
			Rising:     make([]bool, len(s.Rising)),
			Population: run.Population,
			Err:        run.Err,
		}
		// The times of when rules differ from run to run.
		run.Spans = slices.DeleteFunc(slices.Clone(s.first.Spans), func(span sim.Span) bool { return span.Rule.When != nil })
		summary.Stats = append(summary.Stats, run)
	}
	summary.Measures = s.moments[rows:]
	summary.Kept = len(s.kept)
	*s = Summariser{}
	return summary
}

// Summaries prepares a job, and summarises its runs at each point. It fails if any run does.
// The mean of a single run is that run.
func (j *Job) Summaries(ctx context.Context) (all []Summary, err error) {
	if err := j.Prepare(); err != nil {
		return nil, err
	}
	var s Summariser
	err = j.Each(ctx, func(run Run) error {
		if j.Runs <= 1 {
			all = append(all, Summary{Stats: slices.Repeat([]Run{run}, len(Stats)), Runs: 1, Kept: 1})
			return run.Err
		}
		s.Add(run)
		if s.Runs == j.Runs {
			all = append(all, s.Take())
		}
		return run.Err
	})
	return all, err
}

// Mean is the mean of the Summaries of a job that has one.
func (j *Job) Mean(ctx context.Context) (Run, error) {
	all, err := j.Summaries(ctx)
	if err != nil {
		return Run{}, err
	}
	return all[0].Stats[0], nil
}

// Quantile interpolates between order statistics, as R and NumPy do by default.
func Quantile(sorted []float64, level float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	whole, part := math.Modf(level * float64(len(sorted)-1))
	below := sorted[int(whole)]
	return below + part*(sorted[min(int(whole)+1, len(sorted)-1)]-below)
}
