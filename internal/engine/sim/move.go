package sim

import (
	"cmp"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
)

// A move is a compiled at rule, which moves, adds or removes people at one instant.
type move struct {
	spec     system.Move
	times    program.Routine
	amounts  *reader
	bySource []int // the cells of the amounts, in the order in which a stochastic method draws them
}

func (r *run) newMove(m system.Move) move {
	return move{spec: m, times: r.machine.Routine(m.At), amounts: r.newReader(m.Amount.Node), bySource: orderBySource(m)}
}

// orderBySource lists the cells of a move so that those with one source are adjacent, and so are the stages of that source.
func orderBySource(m system.Move) []int {
	cells := make([]int, m.Amount.Node.Size)
	for i := range cells {
		cells[i] = i
	}
	if m.From.State != nil {
		stageSize := int32(m.From.State.Shape.Size())
		slices.SortStableFunc(cells, func(i, j int) int { return cmp.Compare(m.From.Cells[i]%stageSize, m.From.Cells[j]%stageSize) })
	}
	return cells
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
	for i, amount := range amounts {
		from := stateIndex(m.spec.From, i)
		if from >= 0 && amount > 0 && demand[from] >= r.x[from] {
			amounts[i] = r.x[from] * (amount / demand[from])
		}
	}
	if r.plan.IsStochastic() {
		for lane := range r.lanes {
			r.drawMovers(m, amounts, lane)
		}
	}
	for i, amount := range amounts {
		from, to := stateIndex(m.spec.From, i), stateIndex(m.spec.To, i)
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

// drawMovers replaces one lane's amounts by whole numbers of people that have those means. A share of a source is
// binomial, and several shares of one source are multinomial, as a chain of conditional binomials. Any other amount is rounded at random.
func (r *run) drawMovers(m move, amounts []float64, lane int) {
	movesAnyone := func(cell int) bool { return amounts[cell*r.lanes+lane] > 0 }
	if !slices.ContainsFunc(m.bySource, movesAnyone) { // the move may be due only in other lanes, which must not advance this one's stream
		return
	}
	stream := &r.wholePeople[lane]
	rounder := stream.Rounder()
	source := -1
	var left, meanLeft float64 // in the source, after the amounts before this one
	for _, cell := range m.bySource {
		amount := &amounts[cell*r.lanes+lane]
		from := m.spec.From.Cell(cell)
		if from < 0 {
			*amount = rounder.Round(*amount)
			continue
		}
		if from != source {
			source = from
			left = r.x[from*r.lanes+lane]
			meanLeft = left
		}
		mean := *amount
		if m.spec.IsShare {
			*amount = stream.Binomial(left, mean/max(meanLeft, mean))
		} else {
			*amount = min(rounder.Round(mean), left)
		}
		left -= *amount
		meanLeft -= mean
	}
}
