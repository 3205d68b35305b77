package kermack

import (
	"context"
	"errors"
	"iter"

	"github.com/kermack/kermack/internal/service"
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
	request := service.SweepRequest{
		Setup:     options.setup(m.model),
		Vary:      sweep.Vary,
		Steps:     unlessZero(sweep.Steps),
		Samples:   unlessZero(sweep.Samples),
		Repeats:   service.Repeats{Runs: unlessZero(sweep.Runs), Each: sweep.Runs != 0},
		Recording: service.Recording{Table: service.Measures},
	}
	if sweep.Curves {
		request.Recording = options.everything()
	}
	return func(yield func(Point, error) bool) {
		s, err := options.caller().PlanSweep(request)
		if err == nil {
			err = stream(ctx, s, func(run service.Run, r *Result) bool { return yield(Point{run.Point, r, newError(run.Err)}, nil) })
		}
		if err != nil && !errors.Is(err, service.ErrAllFailed) { // which each Point has told
			yield(Point{}, newError(err))
		}
	}
}
