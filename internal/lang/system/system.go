// Package system settles a model for one scenario: it applies the rules, fixes
// the parameters that do not vary, and splits staged states. What remains are
// transitions between cells, and the graphs that every method runs.
package system

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// Request says what varies from run to run, and what is wanted of each.
type Request struct {
	Scenario *model.Scenario
	Varied   []model.Target
	Series   []model.Series
	Measures []*model.Symbol
	// Moments asks for each row to end with the whole of its Moment.
	Moments bool
	// Frozen is a Moment of the same scenario to start from. The rates then stay as they start, and no rule acts.
	Frozen []float64
}

// System is a model in one scenario. It does not change, so goroutines may share it.
type System struct {
	Model *model.Model
	Request

	// Inputs is the value of each varied target.
	Inputs *expr.Node
	States []*State
	Cells  int // of all states
	// Totals are the inputs for the totals of flows, where something reads
	// them. They follow the states' cells in the vector that a method advances.
	Totals []*expr.Node
	Start  Quantities // of the states' cells
	Orders []model.Order

	Transitions []Transition
	Plain       Equations
	Rationed    func() Rationed // worked out when first needed, which in most runs is never
	// Doubts vouch for the plain rates: none is negative unless one of these is.
	Doubts *expr.Node

	Schedule
	Row     Quantities // the series
	Probes  []*Probe
	Results Quantities // the measures
}

// State is a compartment: all the cells of its first stage, then of the next.
type State struct {
	*model.Symbol
	Offset int
	People *expr.Node
	// Allowance is how fast each cell may be drained beyond what flows in, and
	// Share the part of what its flows ask for that it then delivers.
	Allowance, Share *expr.Node
	// Proportional says that every flow out of it falls to 0 with it.
	Proportional bool
}

// Probe is a reading of a whole run.
type Probe struct {
	*model.Probe
	Of     Quantity
	At     *expr.Node
	Result *expr.Node // the input that the measures read it from
	// Pass counts the runs that must come first, for the probes that this one reads.
	Pass int
}

// New settles a model.
func New(m *model.Model, request Request) *System {
	s := &System{Model: m, Request: request, Inputs: expr.Input(len(request.Varied), expr.PerRun, nil)}
	b := newBuilder(s)
	for _, state := range s.States {
		later := expr.Fill(0, state.People.Size-state.Shape.Size())
		start := expr.Concat(b.atStart.formula(state.Formula), later)
		if s.Frozen != nil {
			start = expr.Const(s.Frozen[state.Offset:][:state.People.Size]...)
		}
		s.Start = append(s.Start, quantity("the start of", state.Symbol, start))
	}
	for _, flow := range m.Flows {
		s.Transitions = append(s.Transitions, b.transitions(flow)...)
	}
	if s.Frozen == nil {
		b.schedule()
	}
	for _, series := range request.Series {
		s.Row = append(s.Row, Quantity{Name: series.Name, Shape: series.Shape, Pos: series.Formula.Syntax.Start(), Node: b.output(series.Formula)})
	}
	for _, measure := range request.Measures {
		s.Results = append(s.Results, quantity("the measure", measure, b.atStart.formula(measure.Formula)))
	}
	if s.Moments {
		s.Row = append(s.Row, Quantity{Name: "the state", Node: expr.Concat(s.Moment()...)})
	}
	b.equations()
	s.findStops()
	s.findCrossings()
	return s
}

// Vector lists the inputs that a method advances: the states, then the totals.
func (s *System) Vector() []*expr.Node {
	return append(s.Each(func(state *State) *expr.Node { return state.People }), s.Totals...)
}

// Each lists one input of every state.
func (s *System) Each(input func(*State) *expr.Node) []*expr.Node {
	inputs := make([]*expr.Node, len(s.States))
	for i, state := range s.States {
		inputs[i] = input(state)
	}
	return inputs
}

// Size is the number of cells in the Vector.
func (s *System) Size() int { return s.Plain.Change.Size }

// StateOf finds the state that has a cell of the Vector, or nil for a total's cell.
func (s *System) StateOf(cell int) *State {
	at := slices.IndexFunc(s.States, func(state *State) bool { return cell < state.Offset+state.People.Size })
	if at < 0 {
		return nil
	}
	return s.States[at]
}

// Owner finds the state, or the flow with a total, that has a cell of the Vector.
func (s *System) Owner(cell int) *model.Symbol {
	owner, _ := s.findCell(cell)
	return owner
}

func (s *System) findCell(cell int) (owner *model.Symbol, within int) {
	if state := s.StateOf(cell); state != nil {
		return state.Symbol, (cell - state.Offset) % state.Shape.Size()
	}
	totals := s.Totals
	for cell -= s.Cells; cell >= totals[0].Size; totals = totals[1:] {
		cell -= totals[0].Size
	}
	return totals[0].Meaning.(model.Total).Flow, cell
}

// CellName names a cell of the Vector.
func (s *System) CellName(cell int) string {
	owner, within := s.findCell(cell)
	if owner.Kind == model.KindFlow {
		return "total(" + owner.Shape.CellName(owner.Name, within) + ")"
	}
	return owner.Shape.CellName(owner.Name, within)
}

// ReadsShares reports whether a graph reads a flow's rate, and so depends on what is delivered.
func (s *System) ReadsShares(n *expr.Node) (reads bool) {
	expr.Walk(func(n *expr.Node) { reads = reads || n.Meaning == share{} }, n)
	return reads
}

// share is the Meaning of a state's Share.
type share struct{}

// AtStart returns a function that gives a graph's value as a run begins, before
// any when or at rule. Nothing may vary.
func (s *System) AtStart() func(*expr.Node) *expr.Node {
	known := map[*expr.Node]*expr.Node{}
	for i, state := range s.States {
		known[state.People], known[state.Share] = s.Start[i].Node, expr.Fill(1, state.Share.Size)
	}
	return expr.Rewriter(func(input *expr.Node) *expr.Node {
		switch {
		case known[input] != nil:
			return known[input]
		case input == model.T || input == model.CurveT || input == model.Since:
			return expr.Const(s.Model.Time.Start)
		}
		return expr.Fill(0, input.Size)
	})
}
