package ngm

import (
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
			if drawn, err = drawn.With(target, point[k:k+1]); err != nil {
				return err
			}
		}
		other, err := analyze(ctx, drawn, r.Scenario, options, r.At, nil)
		if err != nil {
			return err
		}
		r.Draws = append(r.Draws, other)
	}
	return nil
}
