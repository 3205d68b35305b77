package ngm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"context"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/model"
)

// AddDraws repeats the figures for some hundreds of a fit's draws, or fewer in a large model.
func (r *Report) AddDraws(ctx context.Context, m *model.Model, options sim.Options, draws batch.Draws) error {
	for _, point := range draws.Points[:min(len(draws.Points), max(100, min(1000, 20_000/cells(m))))] {
		drawn := m
		for k, target := range draws.Targets {
			var err error
			if drawn, err = drawn.WithValues(target, point[k:k+1]); err != nil {
				return err
			}
		}
		other, err := analyze(ctx, Request{Model: drawn, Scenario: r.Scenario, Options: options, At: r.At, Headlines: r.headlines}, nil)
		if err != nil {
			return err
		}
		r.Draws = append(r.Draws, other.Figures)
	}
	return nil
}

// Interval is the range that holds the middle 95% of a figure over the draws. It is NaN if any of them has no such figure.
func (r *Report) Interval(figure func(Figures) float64) (lower, upper float64) {
	values := make([]float64, len(r.Draws))
	for i, draw := range r.Draws {
		values[i] = figure(draw)
	}
	if floats.HasNaN(values) {
		return math.NaN(), math.NaN()
	}
	slices.Sort(values)
	return batch.Quantile(values, 0.025), batch.Quantile(values, 0.975)
}
