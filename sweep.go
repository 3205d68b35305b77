package kermack

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/kermack/kermack/internal/engine/batch"
)

// Sweep says which parameters to vary, and how.
type Sweep struct {
	// Vary is written as on the command line: "beta" for its range in the
	// model, "beta=0.1:0.4" for another, or "beta=0.1,0.2,0.5" for a list.
	Vary []string
	// Steps is the number of points that a grid takes from each range; 0 means 11.
	Steps int
	// Samples, if not 0, asks for so many space-filling points in place of a grid.
	Samples int
	// Runs is the number of runs of a stochastic method at each point; 0 means 1.
	Runs int
	// Curves asks for each run's Times and Columns as well as its Measures.
	Curves bool
}

// Point is one run of a sweep.
type Point struct {
	Values []float64 // of the varied parameters, in the order of Vary
	Result *Result   // nil if this run failed
	Err    error     // why it failed; the other runs go on
}

// Sweep runs the model many times, on all cores, and yields the runs in order.
// It holds only a few thousand at a time. An error that ends the whole sweep,
// such as that of ctx, is yielded last, with an empty Point.
func (m *Model) Sweep(ctx context.Context, sweep Sweep, options Options) iter.Seq2[Point, error] {
	return func(yield func(Point, error) bool) {
		design, err := m.design(sweep, options.Seed)
		if err == nil {
			err = m.each(ctx, options, &batch.Job{Design: design, Runs: sweep.Runs}, sweep.Curves, func(run batch.Run, r *Result, err error) error {
				if !yield(Point{run.Point, r, err}, nil) {
					return errEnough
				}
				return nil
			})
		}
		if err != nil && !errors.Is(err, errEnough) {
			yield(Point{}, err)
		}
	}
}

func (m *Model) design(sweep Sweep, seed uint64) (batch.Design, error) {
	factors, err := batch.ParseFactors(m.model, "Vary", sweep.Vary)
	switch {
	case err != nil:
		return batch.Design{}, err
	case sweep.Samples != 0:
		return batch.Sample(factors, sweep.Samples, seed)
	}
	return batch.Grid(factors, cmp.Or(sweep.Steps, batch.DefaultSteps))
}
