package sim

import (
	"fmt"
	"math"

	"github.com/kermack/kermack/internal/engine/gillespie"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// exact is the gillespie method, for one lane. A step ends at the next row, so nothing is interpolated.
type exact struct {
	stepwise
	*gillespie.Simulator
	slow    simd.Code // computes what changes only between segments
	refusal error
}

func newExact(r *run) *exact {
	e := &exact{stepwise: newStepwise(r)}
	e.Simulator, e.refusal = gillespie.New(r.System, r.next, func(n *expr.Node) []float64 {
		routine := r.Routine(n)
		e.slow = append(e.slow, routine.Code...)
		return routine.Out
	})
	return e
}

func (e *exact) reset() {
	if e.refusal == nil {
		e.Reset(new(e.streams.Get(0)))
	}
}

func (e *exact) restart() {
	e.slow.Run()
	if e.refusal == nil {
		e.Restart()
	}
}

func (e *exact) step(segmentEnd float64) (float64, error) {
	if e.refusal != nil {
		return 0, e.refusal
	}
	e.accept.Run()
	t, outcome := e.Advance(e.t, min(segmentEnd, e.Time.End, e.nextWatch()), segmentEnd)
	if outcome == gillespie.BadRate {
		copy(e.x, e.next)
		e.setClock(t)
		copy(e.rates, e.askedRates())
		if err := e.checkRates(t); err != nil {
			return 0, err
		}
		return 0, fmt.Errorf("the rates have no bound just after %s", e.Time.Describe(t))
	}
	if outcome == gillespie.Paused && (e.Events > MaxEvents || e.Rate() < math.MaxFloat64 && e.Rate()*(e.Time.End-t) > 100*MaxEvents) {
		return 0, fmt.Errorf("with %.3g events a day at %s, the run would pass the limit of %d events: use binomial or ode", e.Rate(), e.Time.Describe(t), MaxEvents)
	}
	return t, nil
}
