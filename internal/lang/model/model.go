// Package model checks the tree of a model: it resolves names, matches axes,
// reads the files that the model names, and turns each formula into a graph.
// What is left open in the graphs (the parameters' values, the rules in force)
// is settled for each scenario by package system.
package model

import (
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/spell"
)

// Limits on a model, well above real use.
const (
	MaxCells      = 10_000_000  // in one value
	MaxStateCells = 2_000_000   // in all states, with their stages
	MaxWork       = 100_000_000 // cells in all the operations of all formulas
	MaxOperations = 200_000
	MaxStages     = 1_000
	MaxScenarios  = 1_000
	MaxRows       = 10_000_000
)

// Methods are the ways to solve a model.
var Methods = []string{"ode", "stiff", "rk4", "euler", "gillespie", "binomial"}

// The inputs that stand for time.
var (
	// T is t where the model spells it out.
	T = expr.Input(1, expr.PerMoment, nil)
	// CurveT is t within a straight piece of a curve, which hides no sudden change.
	CurveT = expr.Input(1, expr.PerMoment, nil)
	// Since is the time of the last knot or rule. To compare a time with it is to ask the solver to stop then.
	Since = expr.Input(1, expr.PerSegment, nil)
)

// Model is a checked model. It does not change, so goroutines may share it.
type Model struct {
	Name, Title string
	Groups      []*Group
	Params      []*Symbol
	Lets        []*Symbol
	States      []*Symbol
	Flows       []*Symbol
	Measures    []*Symbol
	Probes      []*Probe
	Observed    []*Observation
	Scenarios   []*Scenario // base first
	Time        Time
	Method      string
	Step        float64 // 0 if the model gives none

	symbols   map[string]*Symbol
	measures  map[string]*Symbol
	openFile  Files
	overrides map[*Symbol][]float64
}

// Kind is the statement that declared a symbol.
type Kind string

// The kinds of symbol.
const (
	KindParam   Kind = "parameter"
	KindLet     Kind = "let"
	KindState   Kind = "state"
	KindFlow    Kind = "flow"
	KindMeasure Kind = "measure"
)

// Symbol is a declared name.
type Symbol struct {
	Kind  Kind
	Name  string
	Pos   syntax.Pos
	Shape Shape
	// Formula is the value as declared: a state's start, a flow's rate.
	Formula *Formula
	// Value stands for the symbol in graphs: a value under the rules, a state's people, a flow's rate.
	Value *expr.Node

	Range       *Range        // of a parameter
	Prior       *Distribution // of a parameter
	Description string        // of a parameter

	Stages int // of a state: at least 1. Of a flow: 0 unless it is staged

	Transfer             // of a flow
	Infection bool       // of a flow
	Total     *expr.Node // of a flow: how many it has moved since the start
	New       *expr.Node // of a flow: how many it has moved in a reporting period
}

// Range bounds a parameter.
type Range struct{ Low, High float64 }

// Formula is a checked expression.
type Formula struct {
	Node     *expr.Node
	Shape    Shape
	OwnShape Shape       // the axes that it has before it is broadcast
	Syntax   syntax.Expr // nil for a state's start left at 0
	Uses     []Use
	Orders   []Order
}

// Use is a mention of a symbol, or of time if Symbol is nil.
type Use struct {
	Pos    syntax.Pos
	Symbol *Symbol
	Input  *expr.Node
}

// Order is a pair of a curve's knots that must not come the wrong way round.
type Order struct {
	Pos            syntax.Pos
	Earlier, Later *expr.Node
}

// Total and New are the Meaning of a flow's inputs of those names. A symbol's Value means the symbol.
type (
	Total struct{ Flow *Symbol }
	New   struct{ Flow *Symbol }
)

// Symbol finds a parameter, let, state or flow.
func (m *Model) Symbol(name string) *Symbol { return m.symbols[name] }

// Scenario finds a scenario.
func (m *Model) Scenario(name string) (*Scenario, error) {
	var names []string
	for _, s := range m.Scenarios {
		if s.Name == name {
			return s, nil
		}
		names = append(names, s.Name)
	}
	return nil, fmt.Errorf("there is no scenario %q: %s", name, spell.Hint(name, names))
}

// Columns are the states, flows and lets, in the order of a run's output.
func (m *Model) Columns() []*Symbol { return slices.Concat(m.States, m.Flows, m.Lets) }

// Names lists the names of symbols.
func Names(symbols []*Symbol) []string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = s.Name
	}
	return names
}

func (s *Symbol) String() string { return fmt.Sprintf("the %s %s", s.Kind, s.Name) }

// Reach lists what a formula uses, itself or through lets and the rates of flows.
func (f *Formula) Reach() []Use {
	uses, seen := slices.Clone(f.Uses), map[*Symbol]bool{}
	for i := 0; i < len(uses); i++ {
		if s := uses[i].Symbol; s != nil && !seen[s] && uses[i].Input == s.Value && (s.Kind == KindLet || s.Kind == KindFlow) {
			uses, seen[s] = append(uses, s.Formula.Uses...), true
		}
	}
	return uses
}

// StatesRead lists the states that a formula reaches, each once.
func (f *Formula) StatesRead() (states []*Symbol) {
	for _, u := range f.Reach() {
		if u.Symbol != nil && u.Symbol.Kind == KindState && !slices.Contains(states, u.Symbol) {
			states = append(states, u.Symbol)
		}
	}
	return states
}
