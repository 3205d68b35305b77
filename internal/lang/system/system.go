package system

import (
	"slices"
	"sync"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// Request says what varies from run to run, and what is wanted of each.
type Request struct {
	Scenario *model.Scenario
	Varied   []model.Target // each takes one number for a run; other parameters are folded into the graphs
	Series   []model.Series
	Measures []*model.Symbol
	// Constants are parameters and lets that read no state, whose values at the start are wanted.
	Constants []*model.Symbol
	// RecordFullState asks for each row to end with the values of System.FullState.
	RecordFullState bool
	// Frozen is a moment of a run of the same scenario, to start from. Time then stands at the
	// model's start and the switches stay as they are, so no curve moves and no further rule acts.
	Frozen *Moment
}

// Moment is the values of a system's FullState.
type Moment struct {
	System *System
	Values []float64
}

// valueOf returns the values of one of the inputs of the FullState, or nil if it is not among them.
func (m *Moment) valueOf(input *expr.Node) *expr.Node {
	values := m.Values
	for _, other := range m.System.FullState() {
		if other == input {
			return expr.Const(values[:input.Size]...)
		}
		values = values[other.Size:]
	}
	return nil
}

// System is a model in one scenario. It does not change, so goroutines may share it.
type System struct {
	Model   *model.Model
	Request Request

	// VariedValues is the input that has a cell for each varied target.
	VariedValues *expr.Node
	States       []*State
	Cells        int // of all states, with their stages
	// Totals are the inputs for the totals of flows, where something reads
	// them. They follow the states' cells in the state vector.
	Totals []*expr.Node
	Start  Quantities // the starting value of each state
	// DiseaseFree is the cells of all states as the model's disease_free statement gives them, or nil.
	DiseaseFree *expr.Node
	Constants   []*expr.Node      // those of the request
	KnotOrders  []model.KnotOrder // for each run to check

	Transitions []Transition
	Plain       Equations       // for when every flow gets what it asks for
	Rationed    func() Rationed // built when first needed, which in most runs is never
	// MaybeNegativeTerms has the terms that decide the sign of the plain rates: while
	// the state vector is not negative, no rate is unless one of these is.
	MaybeNegativeTerms *expr.Node
	// Noise is the rounding noise in the plain right-hand side that the rationed one is free of. It is nil if there can be none.
	Noise *expr.Node

	Schedule Schedule
	Row      Quantities // the series of the request
	Probes   []*Probe   // each after those that it reads
	Results  Quantities // the measures of the request

	isDerived bool // it has other equations than its model's, and so cannot be built again from that
}

// State is a compartment. Its cells are all those of its first stage, then those of the next.
type State struct {
	*model.Symbol
	Offset int        // of its first cell in the state vector
	People *expr.Node // the input for its cells
	// Allowance is the input for how fast each cell may be drained, beyond what flows in.
	Allowance *expr.Node
	// Share is the input for the fraction of the outflow asked for that each cell delivers.
	Share *expr.Node
	// Proportional says that every flow out of the state has it as a factor, and so falls to 0 with it.
	Proportional bool
}

// Probe is a reading of a whole run, with its graphs for this scenario.
type Probe struct {
	*model.Probe
	Of     Quantity   // what is watched
	At     *expr.Node // the times of at(); no cells for other probes
	Result *expr.Node // the input that the measures read it from
	// Pass counts the passes over the run that must come first, for the probes that this one reads.
	Pass int
}

// New specializes a model as the request says.
func New(m *model.Model, request Request) *System { return newSystem(m, request, false) }

func newSystem(m *model.Model, request Request, switched bool) *System {
	s := &System{Model: m, Request: request, VariedValues: expr.Input(len(request.Varied), expr.PerRun, nil)}
	b := newBuilder(s)
	if switched {
		b.switcher = newSwitcher(&s.Schedule, b.denoise)
	}
	for _, state := range s.States {
		s.Start = append(s.Start, quantity("the start of", state.Symbol, b.start(state)))
	}
	if m.DiseaseFree != nil {
		s.DiseaseFree = b.diseaseFree()
	}
	for _, symbol := range request.Constants {
		s.Constants = append(s.Constants, b.atStart.resolve(symbol.Value))
	}
	for _, flow := range m.Flows {
		s.Transitions = append(s.Transitions, b.transitions(flow)...)
	}
	if request.Frozen == nil {
		b.schedule()
		b.denoiseTriggers()
	}
	for _, series := range request.Series {
		f := series.Formula
		s.Row = append(s.Row, Quantity{Name: series.Name, Pos: f.Syntax.Start(), Shape: series.Shape, Node: b.output(f)})
	}
	for _, measure := range request.Measures {
		s.Results = append(s.Results, quantity("the measure", measure, b.atStart.formula(measure.Formula)))
	}
	// Every formula has been resolved, so Totals is complete.
	if request.RecordFullState {
		s.Row = append(s.Row, Quantity{Name: "the state", Node: expr.Concat(s.FullState()...)})
	}
	b.plainEquations()
	s.Rationed = sync.OnceValue(b.rationedEquations)
	s.findStops()
	s.findForcing()
	return s
}

// StateVector lists the inputs of the state vector, which a method advances: the states, then the totals.
func (s *System) StateVector() []*expr.Node { return append(s.people(), s.Totals...) }

func (s *System) people() []*expr.Node {
	return s.PerState(func(state *State) *expr.Node { return state.People })
}

// PerState lists the node that of gives for each state.
func (s *System) PerState(of func(*State) *expr.Node) []*expr.Node {
	nodes := make([]*expr.Node, len(s.States))
	for i, state := range s.States {
		nodes[i] = of(state)
	}
	return nodes
}

// Size is the number of cells in the state vector.
func (s *System) Size() int { return s.Plain.RHS.Size }

// StateOf finds the state that has a cell of the state vector, or nil for a total's cell.
func (s *System) StateOf(cell int) *State {
	at := slices.IndexFunc(s.States, func(state *State) bool { return cell < state.Offset+state.People.Size })
	if at < 0 {
		return nil
	}
	return s.States[at]
}

// Owner finds the state, or the flow with a total, that has a cell of the state vector.
func (s *System) Owner(cell int) *model.Symbol {
	owner, _ := s.findCell(cell)
	return owner
}

// findCell returns the owner of a cell of the state vector, and the cell's index in the owner's shape.
func (s *System) findCell(cell int) (owner *model.Symbol, within int) {
	if state := s.StateOf(cell); state != nil {
		return state.Symbol, (cell - state.Offset) % state.Shape.Size()
	}
	cell -= s.Cells
	totals := s.Totals
	for cell >= totals[0].Size {
		cell -= totals[0].Size
		totals = totals[1:]
	}
	return totals[0].Meaning.(model.Total).Flow, cell
}

// CellName names a cell of the state vector.
func (s *System) CellName(cell int) string {
	owner, within := s.findCell(cell)
	if owner.Kind == model.KindFlow {
		return "total(" + owner.Shape.CellName(owner.Name, within) + ")"
	}
	return owner.Shape.CellName(owner.Name, within)
}

// AtStart returns a function that evaluates a graph as a run begins, before
// any when or at rule acts. The request must have no varied targets.
func (s *System) AtStart() func(*expr.Node) *expr.Node {
	known := map[*expr.Node]*expr.Node{}
	for i, state := range s.States {
		known[state.People] = s.Start[i].Node
		known[state.Share] = expr.Fill(1, state.Share.Size)
	}
	return expr.Rewriter(func(input *expr.Node) *expr.Node {
		switch {
		case known[input] != nil:
			return known[input]
		case input == model.T || input == model.CurveT || input == model.SegmentStart:
			return expr.Const(s.Model.Time.Start)
		}
		return expr.Fill(0, input.Size)
	})
}

// FullState lists all the inputs that the rates depend on, beside time and the varied
// parameters: the states, the switches of the when rules, and the totals.
func (s *System) FullState() []*expr.Node { return slices.Concat(s.people(), s.switches(), s.Totals) }

func (s *System) switches() (all []*expr.Node) {
	for _, r := range s.Request.Scenario.Rules {
		if r.When != nil {
			all = append(all, r.Switch)
		}
	}
	return all
}
