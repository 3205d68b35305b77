package system

import (
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// Transition moves people between cells. A flow is one; a staged flow is two:
// the way out of the last stage, and the way from each other stage to the next.
type Transition struct {
	Quantity // the rate that it asks for
	Flow     *model.Symbol
	From, To End
	Counts   bool // toward the flow's rate and total
}

// End is one end of a transition. State is nil for the outside.
type End struct {
	State *State
	Cells []int32 // within the state, for each cell of the transition; -1 where it has none
}

// Cell returns the cell of the Vector at this end of a transition's cell, or -1.
func (e End) Cell(i int) int {
	if e.State == nil || e.Cells[i] < 0 {
		return -1
	}
	return e.State.Offset + int(e.Cells[i])
}

// Pick gives each cell of a transition the value of its cell in the state.
func (e End) Pick(of *expr.Node) *expr.Node {
	cells := make([]int32, len(e.Cells))
	for i, cell := range e.Cells {
		cells[i] = max(cell, 0)
	}
	return expr.Gather(of, cells)
}

func (e End) scatter(rate *expr.Node) *expr.Node {
	return expr.Scatter(rate, e.Cells, e.State.People.Size)
}

// end repeats a flow's end count times: at the stage first, and then at each next one if climbing.
func (b *builder) end(e model.End, first, count int, climbing bool) End {
	if e.State == nil {
		return End{}
	}
	end := End{State: b.states[e.State]}
	for range count {
		for _, cell := range e.Cells {
			if cell >= 0 {
				cell += int32(first * e.State.Shape.Size())
			}
			end.Cells = append(end.Cells, cell)
		}
		if climbing {
			first++
		}
	}
	return end
}

// ends draws on every stage of the source alike. People arrive in the first
// stage, unless they only change their group (ageing), which restarts no wait.
func (b *builder) ends(t model.Transfer) (from, to End) {
	stages := 1
	if t.From.State != nil {
		stages = t.From.State.Stages
	}
	return b.end(t.From, 0, stages, true), b.end(t.To, 0, stages, t.To.State == t.From.State)
}

// transitions returns a flow's transitions, the one that counts first.
func (b *builder) transitions(flow *model.Symbol) []Transition {
	if b.flows[flow] != nil {
		return b.flows[flow]
	}
	rate := b.during.formula(flow.Formula)
	from, to := b.ends(flow.Transfer)
	if source := from.State; source != nil {
		split := b.splitByFactor(rate, flow.From)
		if split == nil {
			source.Proportional, split = false, b.splitByOccupancy(rate, flow.From)
		}
		rate = split
	}
	transition := func(rate *expr.Node, from, to End, counts bool) {
		b.flows[flow] = append(b.flows[flow], Transition{quantity("the flow", flow, rate), flow, from, to, counts})
	}
	if k, n := flow.Stages, flow.Shape.Size(); k > 1 {
		rate = expr.Mul(expr.Const(float64(k)), rate)
		transition(expr.Slice(rate, (k-1)*n, n), b.end(flow.From, k-1, 1, false), b.end(flow.To, 0, 1, false), true)
		transition(expr.Slice(rate, 0, (k-1)*n), b.end(flow.From, 0, k-1, true), b.end(flow.From, 1, k-1, true), false)
	} else {
		transition(rate, from, to, true)
	}
	return b.flows[flow]
}

// delivered is the rate as far as the source can meet it.
func (t Transition) delivered() *expr.Node {
	if t.From.State == nil {
		return t.Node
	}
	return expr.Mul(t.Node, t.From.Pick(t.From.State.Share))
}

// sumOverStages adds a rate over the stages that it draws on.
func (t Transition) sumOverStages(rate *expr.Node) *expr.Node {
	return expr.Sum(rate, rate.Size/t.Shape.Size(), t.Shape.Size())
}
