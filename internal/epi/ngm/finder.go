package ngm

import (
	"context"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
)

// R0Finder gives R0 for many values of some parameters. It is for one goroutine.
type R0Finder struct {
	basic *basic
	pool  *batch.Pool
}

// NewR0Finder fails if the model has no reproduction number at any values.
func NewR0Finder(m *model.Model, scenario *model.Scenario, varied []model.Target, options sim.Options) (*R0Finder, error) {
	s := system.New(m, system.Request{Scenario: scenario, Varied: varied, RecordFullState: true})
	r, err := findRoles(s, nil)
	if err != nil {
		return nil, err
	}
	plan, err := planUntil(s, options, m.Time.Start)
	if err != nil {
		return nil, err
	}
	return &R0Finder{linearise(r).compile(context.Background(), plan.Kernels()).basic(), (&batch.Job{Threads: 1}).Pool(plan)}, nil
}

// IsSlow reports whether each R0 takes far longer than a run.
func (f *R0Finder) IsSlow() bool { return len(f.basic.arrivals) > 4 }

// At gives R0 at each point, or NaN where there is none.
func (f *R0Finder) At(ctx context.Context, points [][]float64) (r0s []float64, err error) {
	f.basic.ctx = ctx
	for some := range slices.Chunk(points, 256) {
		results, err := f.pool.Run(ctx, some)
		for i := 0; i < len(some) && err == nil; i++ {
			r0 := math.NaN()
			f.basic.vary(some[i])
			if results[i].Err == nil {
				r0 = f.basic.steadyR0(results[i].Rows)
			}
			r0s, err = append(r0s, r0), ctx.Err()
			if !expr.IsFinite(r0) {
				r0s[len(r0s)-1] = math.NaN()
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return r0s, nil
}
