package ngm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/model"
)

// AddDraws repeats the figures for some hundreds of a fit's draws, or fewer in a large model.
func (r *Report) AddDraws(ctx context.Context, m *model.Model, options sim.Options, draws batch.Draws) error {
	count := min(len(draws.Points), max(100, min(1000, 20_000/countCells(m))))
	if r.Period > 0 {
		count = min(count, 100)
	}
	for _, point := range draws.Points[:count] {
		drawn, err := m.WithPoint(draws.Targets, point)
		if err != nil {
			return err
		}
		request := r.request
		request.Model, request.Options = drawn, options
		other, err := analyze(ctx, request, figuresOnly)
		if err != nil {
			return err
		}
		r.Draws = append(r.Draws, other.Figures)
	}
	return nil
}

// Interval is the range that holds the middle 95% of a figure over the draws. It is NaN if the estimates or any draw have no such figure.
func (r *Report) Interval(figure func(Figures) float64) (lower, upper float64) {
	values := make([]float64, len(r.Draws))
	for i, draw := range r.Draws {
		values[i] = figure(draw)
	}
	if floats.HasNaN(values) || math.IsNaN(figure(r.Figures)) {
		return math.NaN(), math.NaN()
	}
	slices.Sort(values)
	return batch.Quantile(values, 0.025), batch.Quantile(values, 0.975)
}
