package system

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// Transition moves people between cells. A flow is one transition, and a staged flow is two:
// the exit from the last stage, and the progression from each other stage to the next.
type Transition struct {
	Quantity // the rate that it asks for
	Flow     *model.Symbol
	From, To End
	Counted  bool // it counts toward the flow's rate and total, as a progression does not
	// Proportional says that the rate has the source as a factor.
	Proportional bool
}

// End is one end of a transition. State is nil for outside the population.
type End struct {
	State *State
	Cells []int32 // within the state, for each cell of the transition; -1 where it has none
}

// Cell returns the cell of the state vector at this end of a transition's cell, or -1.
func (e End) Cell(i int) int {
	if e.State == nil || e.Cells[i] < 0 {
		return -1
	}
	return e.State.Offset + int(e.Cells[i])
}

// Gather gives each cell of a transition the value of its cell in the state, or of cell 0 where it has none.
func (e End) Gather(of *expr.Node) *expr.Node {
	cells := make([]int32, len(e.Cells))
	for i, cell := range e.Cells {
		cells[i] = max(cell, 0)
	}
	return expr.Gather(of, cells)
}

// scatter adds each cell of a transition's rate into its cell of the state.
func (e End) scatter(rate *expr.Node) *expr.Node {
	return expr.Scatter(rate, e.Cells, e.State.People.Size)
}

// end repeats an end of a flow once for each of the given stages, which count from 0.
func (b *builder) end(e model.End, stages ...int32) End {
	if e.State == nil {
		return End{}
	}
	end := End{State: b.states[e.State]}
	stageSize := int32(e.State.Shape.Size())
	for _, stage := range stages {
		for _, cell := range e.Cells {
			if cell >= 0 {
				cell += stage * stageSize
			}
			end.Cells = append(end.Cells, cell)
		}
	}
	return end
}

// endOverStages is end for count stages, from first on.
func (b *builder) endOverStages(e model.End, first, count int) End {
	return b.end(e, expr.IndexRange(first, count)...)
}

// ends gives the ends of a transfer that draws on every stage of its source. People arrive in the
// first stage, unless they stay in the same state, as in ageing: then they keep their stage.
func (b *builder) ends(t model.Transfer) (from, to End) {
	stages := 1
	if t.From.State != nil {
		stages = t.From.State.Stages
	}
	from = b.endOverStages(t.From, 0, stages)
	if t.To.State == t.From.State {
		return from, b.endOverStages(t.To, 0, stages)
	}
	alwaysFirst := make([]int32, stages)
	return from, b.end(t.To, alwaysFirst...)
}

// switchedRate puts the weights of crossings into a flow's rate. A tally, which comes
// from outside into a state that no rate reads, drives nothing and is read as an output is.
func (b *builder) switchedRate(flow *model.Symbol, rate *expr.Node) *expr.Node {
	if b.switcher == nil {
		return rate
	}
	mean := b.switcher.rate(rate) // which enters its crossings, for a tally too
	readsTarget := func(f *model.Symbol) bool { return slices.Contains(f.Formula.StatesRead(), flow.Transfer.To.State) }
	if flow.Transfer.From.State == nil && !slices.ContainsFunc(b.system.Model.Flows, readsTarget) {
		return b.switcher.value(rate)
	}
	return mean
}

// transitions returns a flow's transitions, the counted one first.
func (b *builder) transitions(flow *model.Symbol) []Transition {
	if b.flows[flow] != nil {
		return b.flows[flow]
	}
	rate, proportional := b.rateByStage(flow)
	rate = b.switchedRate(flow, rate)
	transition := func(rate *expr.Node, from, to End, counted bool) Transition {
		return Transition{Quantity: quantity("the flow", flow, rate), Flow: flow, From: from, To: to, Counted: counted, Proportional: proportional}
	}
	if flow.Stages <= 1 {
		from, to := b.ends(flow.Transfer)
		b.flows[flow] = []Transition{transition(rate, from, to, true)}
		return b.flows[flow]
	}
	rate = expr.Mul(expr.Const(float64(flow.Stages)), rate)
	last := flow.Stages - 1
	size := flow.Shape.Size()
	exit := transition(expr.Slice(rate, last*size, size), b.end(flow.Transfer.From, int32(last)), b.end(flow.Transfer.To, 0), true)
	allButLast := b.endOverStages(flow.Transfer.From, 0, last)
	allButFirst := b.endOverStages(flow.Transfer.From, 1, last)
	progression := transition(expr.Slice(rate, 0, last*size), allButLast, allButFirst, false)
	b.flows[flow] = []Transition{exit, progression}
	return b.flows[flow]
}

// delivered is the rate after rationing.
func (t Transition) delivered() *expr.Node {
	if t.From.State == nil {
		return t.Node
	}
	return expr.Mul(t.Node, t.From.Gather(t.From.State.Share))
}

// sumOverStages adds a rate over the stages that it draws on.
func (t Transition) sumOverStages(rate *expr.Node) *expr.Node {
	return expr.Sum(rate, rate.Size/t.Shape.Size(), t.Shape.Size())
}
