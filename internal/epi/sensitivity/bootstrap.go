package sensitivity

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/text/option"
)

// A statistic gives every figure of every parameter, the first parameter's first, from a
// sample in which each row counts so many times.
type statistic func(weights []float64) []float64

// describe gives the mean and sd of the values that there are, and fails if they leave nothing to explain.
func (s *Study) describe(values []float64, usable int) error {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if usable < max(s.Samples/10, MinSamples/2+len(s.Factors)) {
		return fmt.Errorf("only %d of %d samples have a value of %s in all their runs, which is too few\n%s", usable, s.Samples, s.Measure.Name, strings.Join(s.Notes.Say(option.Neutral), "\n"))
	}
	s.Usable = usable
	s.Value, s.SD = stat.MeanStdDev(values, nil)
	if noise := 10 * s.pool.Plan.Rtol * math.Abs(s.Value); floats.Max(values)-floats.Min(values) <= noise {
		return fmt.Errorf("%s is %.6g in every run, so none of these parameters matters to it", s.Measure.Name, s.Value)
	}
	if usable < s.Samples {
		s.note("the figures rest on the %d of %d samples that have values, and so understate whatever decides that there is one", usable, s.Samples)
	}
	return nil
}

// estimate applies a statistic to a sample of so many rows, with intervals by the percentile
// bootstrap. That takes the rows for independent, so on an even design the intervals are cautious.
func (s *Study) estimate(ctx context.Context, rows int, figures statistic) error {
	const replicates = 400
	random, weights := rand.New(rand.NewPCG(s.Job.Seed, math.MaxUint64)), slices.Repeat([]float64{1}, rows)
	values := figures(weights)
	resampled := make([][]float64, len(values))
	for range replicates {
		if err := ctx.Err(); err != nil {
			return err
		}
		clear(weights)
		for range rows {
			weights[random.IntN(rows)]++
		}
		for i, x := range figures(weights) {
			resampled[i] = append(resampled[i], x)
		}
	}
	each, sizes := len(s.Figures), map[string][]float64{}
	for j, f := range s.Factors {
		p := Parameter{Factor: f}
		for i := j * each; i < (j+1)*each; i++ {
			e := Estimate{values[i], math.NaN(), math.NaN()}
			if sorted := slices.DeleteFunc(slices.Sorted(slices.Values(resampled[i])), math.IsNaN); len(sorted) > 0 {
				e.Lower, e.Upper = stat.Quantile(0.025, stat.Empirical, sorted, nil), stat.Quantile(0.975, stat.Empirical, sorted, nil)
			}
			p.Figures, sizes[f.Name] = append(p.Figures, e), resampled[i]
		}
		s.Parameters = append(s.Parameters, p)
	}
	s.noteTies(sizes)
	return nil
}

// noteTies tells of neighbours in the ranking that change places in the resamples, unless neither matters.
func (s *Study) noteTies(sizes map[string][]float64) {
	ranked := s.Ranked()
	var ties []string
	for i := 1; i < len(ranked) && ranked[i-1].Size() > 0.05*ranked[0].Size(); i++ {
		above, below, swaps := sizes[ranked[i-1].Name], sizes[ranked[i].Name], 0
		for k := range above {
			if math.Abs(below[k]) > math.Abs(above[k]) {
				swaps++
			}
		}
		if 40*swaps > len(above) {
			ties = append(ties, ranked[i-1].Name+" against "+ranked[i].Name)
		}
	}
	if ties != nil {
		s.note("%d samples are too few to rank %s: four times as many halve the intervals", s.Samples, strings.Join(ties, ", or "))
	}
}
