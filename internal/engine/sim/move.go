package sim

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
)

// A move is a compiled at rule, which moves, adds or removes people at one instant.
type move struct {
	spec    system.Move
	times   program.Routine
	amounts *reader
}

func (r *run) newMove(m system.Move) move {
	return move{spec: m, times: r.machine.Routine(m.At), amounts: r.newReader(m.Amount.Node)}
}

// applyMove changes y in the cells and lanes where a move is due at t.
// If a source has too few people, each amount that draws on it gets its proportion of them.
func (r *run) applyMove(m move) error {
	times := m.times.Eval()
	if !slices.Contains(times, r.t) {
		return nil
	}
	amounts := m.amounts.readY() // which leaves the state before the move in x
	// stateIndex is the index in the state of one end of the ith amount. It is negative for the outside.
	stateIndex := func(end system.End, i int) int { return end.Cell(i/r.lanes)*r.lanes + i%r.lanes }
	demand := map[int]float64{} // on each source
	for i, t := range times {
		if t != r.t {
			amounts[i] = 0
		}
		if amounts[i] < 0 {
			return r.ejectOr(i, func() error {
				return syntax.Errorf(m.spec.Amount.Pos, "this is %.6g at %s, and no negative number of people can move",
					amounts[i], r.describe(t))
			})
		}
		demand[stateIndex(m.spec.From, i)] += amounts[i]
	}
	if err := r.checkFiniteAt(system.Quantities{m.spec.Amount}, amounts, r.t); err != nil {
		return err
	}
	remainder := make([]float64, r.lanes) // of rounding to whole people, carried to the next cell so that the total is right
	for i, amount := range amounts {
		from, to := stateIndex(m.spec.From, i), stateIndex(m.spec.To, i)
		if from >= 0 && amount > 0 && demand[from] >= r.x[from] {
			amount = r.x[from] * (amount / demand[from])
		}
		if r.plan.IsStochastic() && amount > 0 {
			lane := i % r.lanes
			whole := max(math.Round(amount+remainder[lane]), 0)
			if from >= 0 {
				whole = min(whole, r.y[from])
			}
			remainder[lane] = remainder[lane] + amount - whole
			amount = whole
		}
		if from >= 0 {
			r.y[from] = max(r.y[from]-amount, 0)
		}
		if to >= 0 {
			r.y[to] += amount
		}
	}
	r.recordSpan(m.spec.Rule, r.t, r.t)
	return nil
}
