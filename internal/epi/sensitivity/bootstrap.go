package sensitivity

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/text/note"
)

// A statistic computes every index of every factor, factor after factor, from samples that each count as often as their weight.
type statistic func(weights []float64) []float64

// estimate gives each factor its indices from some samples, with 95% intervals by the percentile bootstrap.
// The bootstrap takes the samples to be independent, so on a quasi-random design the intervals are conservative.
func (s *Study) estimate(ctx context.Context, samples int, indices statistic) error {
	const stream = math.MaxUint64 // which no run uses
	values := indices(slices.Repeat([]float64{1}, samples))
	replicates, err := bootstrap(ctx, rand.New(rand.NewPCG(s.Job.Seed, stream)), samples, indices)
	if err != nil {
		return err
	}
	perFactor := len(s.IndexNames)
	rankingReplicates := map[string][]float64{}
	for j, f := range s.Factors {
		p := Parameter{Factor: f}
		end := (j + 1) * perFactor
		for i := j * perFactor; i < end; i++ {
			p.Indices = append(p.Indices, percentileInterval(values[i], replicates[i]))
		}
		s.Parameters = append(s.Parameters, p)
		rankingReplicates[f.Name] = replicates[end-1]
	}
	s.noteTies(rankingReplicates)
	return nil
}

// bootstrap resamples with replacement, and returns the replicates of each value of a statistic.
func bootstrap(ctx context.Context, random *rand.Rand, samples int, f statistic) (replicates [][]float64, err error) {
	const resamples = 400
	weights := make([]float64, samples)
	for range resamples {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clear(weights)
		for range samples {
			weights[random.IntN(samples)]++
		}
		values := f(weights)
		if replicates == nil {
			replicates = make([][]float64, len(values))
		}
		for i, x := range values {
			replicates[i] = append(replicates[i], x)
		}
	}
	return replicates, nil
}

// percentileInterval gives a value the interval that holds the middle 95% of its replicates, other than NaN.
func percentileInterval(value float64, replicates []float64) Estimate {
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(replicates)), math.IsNaN)
	if len(sorted) == 0 {
		return withoutInterval(value)
	}
	return Estimate{
		Value: value,
		Lower: stat.Quantile(0.025, stat.Empirical, sorted, nil),
		Upper: stat.Quantile(0.975, stat.Empirical, sorted, nil),
	}
}

// noteTies notes neighbours in the ranking that change places in over 1 resample in 40, unless both are negligible.
// replicates has those of the index that ranks each factor, by the factor's name.
func (s *Study) noteTies(replicates map[string][]float64) {
	const negligible = 0.05 // as a share of the greatest index
	ranked := s.Ranked()
	var ties []string
	for i := 1; i < len(ranked) && ranked[i-1].Importance() > negligible*ranked[0].Importance(); i++ {
		above := replicates[ranked[i-1].Name]
		below := replicates[ranked[i].Name]
		swaps := 0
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
		s.Notes.Add(note.Infof(note.Imprecise, "%d samples are too few to rank %s", s.Samples, strings.Join(ties, ", or ")).
			Hintf("four times as many halve the intervals"))
	}
}
