package sim

import (
	"context"
	"errors"
	"slices"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
)

// Input is what sets one run apart.
type Input struct {
	Point  []float64 // the values of the varied parameters
	Number int       // with the seed, it chooses a stochastic run's stream
}

// Result is one run.
type Result struct {
	Rows       []float64 // the series' cells at the first of the plan's Times, then at the next
	Measures   []float64 // cell by cell; NaN where a moment never came
	Rising     []bool    // for each measure: a peak that it reads is on the last row
	Population float64   // at the start; only with Rows
	Spans      []Span    // only for a run that was made alone
	Notes      note.List // likewise
	Err        error     // why the run failed; nothing else is then set
}

// Span is a stretch of time in which a rule was in force.
type Span struct {
	Rule     *model.Rule
	From, To float64
}

// Runner makes runs, and keeps its memory between them. It is for one goroutine.
type Runner struct {
	// Progress, if set, is told now and then what part of its time a long run has covered.
	Progress func(part float64)

	plan         *Plan
	lanes        int
	batch, alone *run
}

// NewRunner returns a Runner for batches of so many runs.
func (p *Plan) NewRunner(lanes int) *Runner { return &Runner{plan: p, lanes: lanes} }

// An ejection asks for a lane that fails, or turns stiff, to be run alone.
type ejection struct{ lane int }

func (ejection) Error() string { return "a lane must leave its batch" }

// Run makes a run for each of the chosen inputs:
// as many as there are lanes, or fewer. It stores each result at the
// place of its input, and fails only if ctx ends.
//
// A batch begins again without a lane that it ejects. That costs no more than
// the lane's own run, and leaves no trace of it in the others.
func (r *Runner) Run(ctx context.Context, inputs []Input, chosen []int, results []Result) error {
	waiting := slices.Clone(chosen)
	for len(waiting) > 0 && ctx.Err() == nil {
		leaves := 0
		if len(waiting) > 1 {
			if r.batch == nil {
				r.batch = newRun(r, r.lanes)
			}
			var ejected ejection
			if err := r.batch.make(ctx, inputs, waiting, results); !errors.As(err, &ejected) {
				return err
			}
			leaves = ejected.lane % len(waiting)
		}
		if r.alone == nil {
			r.alone = newRun(r, 1)
		}
		if err := r.alone.make(ctx, inputs, waiting[leaves:leaves+1], results); err != nil {
			results[waiting[leaves]] = Result{Err: err}
		}
		waiting = slices.Delete(waiting, leaves, leaves+1)
	}
	return ctx.Err()
}
