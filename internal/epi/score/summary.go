package score

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/kermack/kermack/internal/io/data/series"
)

// Summary is the mean scores of N forecasts. A score is NaN if any of them lacks the levels that it needs.
type Summary struct {
	N                      int
	WIS                    float64 // the weighted interval score
	Coverage50, Coverage95 float64 // the share of truths in the central interval, its ends included
	MAE                    float64 // the mean absolute error of the median
}

// Part is the Summary of the forecasts that have one label.
type Part struct {
	Label string
	Summary
}

// Overall summarises all the forecasts that have a truth.
func (e *Evaluation) Overall() Summary { return summarize(e.scored()) }

// By summarises them for each label under a heading. Numeric labels come first, in their order.
func (e *Evaluation) By(heading string) (parts []Part) {
	if !slices.Contains(e.Headings, heading) {
		return nil
	}
	for _, group := range GroupBy(e.scored(), heading) {
		label := group[0].Task[heading]
		if heading == Horizon {
			label = series.Key(label)
		}
		parts = append(parts, Part{label, summarize(group)})
	}
	number := func(p Part) float64 {
		if x, err := strconv.ParseFloat(p.Label, 64); err == nil {
			return x
		}
		return math.Inf(1)
	}
	slices.SortFunc(parts, func(a, b Part) int { return cmp.Or(cmp.Compare(number(a), number(b)), cmp.Compare(a.Label, b.Label)) })
	return parts
}

func summarize(forecasts []*Forecast) Summary {
	mean := func(score func(*Forecast) float64) (sum float64) {
		for _, f := range forecasts {
			sum += score(f)
		}
		return sum / float64(len(forecasts))
	}
	return Summary{
		N:          len(forecasts),
		WIS:        mean((*Forecast).wis),
		Coverage50: mean(func(f *Forecast) float64 { return f.covers(0.5) }),
		Coverage95: mean(func(f *Forecast) float64 { return f.covers(0.95) }),
		MAE:        mean(func(f *Forecast) float64 { return math.Abs(f.At(0.5) - f.Truth) }),
	}
}

// wis is the mean of twice the pinball loss of the quantiles q, at levels τ, for the truth y:
//
//	mean of 2·max(τ·(y − q), (τ − 1)·(y − q))
//
// For a median and pairs of levels around it, that is the weighted interval score of Bracher et al. (2021).
func (f *Forecast) wis() (sum float64) {
	for _, q := range f.quantiles {
		residual := f.Truth - q.value
		sum += 2 * max(q.level*residual, (q.level-1)*residual)
	}
	return sum / float64(len(f.quantiles))
}

// covers is 1 if the central interval of that probability holds the truth, 0 if not, and NaN if there is none.
func (f *Forecast) covers(probability float64) float64 {
	low, high := f.At((1-probability)/2), f.At((1+probability)/2)
	switch {
	case math.IsNaN(low + high):
		return math.NaN()
	case low <= f.Truth && f.Truth <= high:
		return 1
	}
	return 0
}
