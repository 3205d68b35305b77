package kermack

import (
	"context"
	"errors"
	"iter"

	"github.com/kermack/kermack/internal/engine/batch"
)

// Runs makes n runs of a stochastic method, on all cores, and yields them in
// order. Run k of a seed is the same whatever n is. An error is yielded last.
func (m *Model) Runs(ctx context.Context, n int, options Options) iter.Seq2[*Result, error] {
	return func(yield func(*Result, error) bool) {
		err := m.each(ctx, options, &batch.Job{Runs: n}, true, func(_ batch.Run, r *Result, err error) error {
			if err == nil && !yield(r, nil) {
				return errEnough
			}
			return err
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(nil, err)
		}
	}
}

var errEnough = errors.New("the caller wants no more")
