package sim

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
)

type move struct {
	system.Move
	times  program.Routine
	amount *reader
}

func (r *run) newMove(m system.Move) move {
	return move{m, r.Routine(m.At), r.newReader(m.Amount.Node)}
}

// applyMove moves people in the cells and lanes where the rule is due now.
func (r *run) applyMove(m move) error {
	times := m.times.Get()
	if !slices.Contains(times, r.t) {
		return nil
	}
	amounts := m.amount.now()
	index := func(end system.End, i int) int { return end.Cell(i/r.Lanes)*r.Lanes + i%r.Lanes }
	asked := map[int]float64{}
	for i, t := range times {
		if t != r.t {
			amounts[i] = 0
		}
		if amounts[i] < 0 {
			return r.fault(i, func() error {
				return syntax.Errorf(m.Amount.Pos, "this is %.6g at %s, and no negative number of people can move", amounts[i], r.Time.Describe(t))
			})
		}
		asked[index(m.From, i)] += amounts[i]
	}
	if err := r.definedAt(system.Quantities{m.Amount}, amounts, r.t); err != nil {
		return err
	}
	owed := make([]float64, r.Lanes) // by rounding to whole people
	for i, amount := range amounts {
		from, to := index(m.From, i), index(m.To, i)
		if from >= 0 && amount > 0 {
			held := r.x[from] // the state before the move
			if asked[from] >= held {
				amount = held * (amount / asked[from])
			}
		}
		if r.IsStochastic() && amount > 0 {
			whole := max(math.Round(amount+owed[i%r.Lanes]), 0)
			if from >= 0 {
				whole = min(whole, r.y[from])
			}
			amount, owed[i%r.Lanes] = whole, owed[i%r.Lanes]+amount-whole
		}
		if from >= 0 {
			r.y[from] = max(r.y[from]-amount, 0)
		}
		if to >= 0 {
			r.y[to] += amount
		}
	}
	r.logSpan(m.Rule, r.t, r.t)
	return nil
}
