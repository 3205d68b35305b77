package system

import (
	"sync"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// Derivation is other differential equations for the states of a system, such as its linearisation.
// Its graphs may read the states, time, the switches of the when rules, and Point.
type Derivation struct {
	Time       model.Time
	Point      *expr.Node // the input that takes the point of a run
	Start, RHS *expr.Node // for the cells of all states
	// Condition rewrites the graphs of a when rule for the new equations. If it is nil, there are no such rules.
	Condition func(*expr.Node) *expr.Node
}

// Derive returns a system that has the equations of a derivation, for the deterministic methods.
// It has no transitions and no moves, and each of its rows is the cells of all states.
func (s *System) Derive(d Derivation) *System {
	m := *s.Model
	m.Time = d.Time
	derived := &System{Model: &m, Request: Request{Scenario: s.Request.Scenario}, VariedValues: d.Point, Cells: s.Cells}
	for _, original := range s.States {
		state := *original
		state.Proportional = true // so that nothing is rationed
		derived.States = append(derived.States, &state)
		derived.Start = append(derived.Start, quantity("the start of", state.Symbol, expr.Slice(d.Start, state.Offset, state.People.Size)))
	}
	people := expr.Concat(derived.people()...)
	derived.Row = Quantities{{Name: "the state", Node: people}}
	derived.Plain.RHS = d.RHS
	derived.isDerived = true
	derived.MaybeNegativeTerms = expr.Const()
	derived.Rationed = sync.OnceValue(func() Rationed { // only rounding can ask an empty cell for more
		rhs := expr.Select(expr.Less(expr.Const(0), people), d.RHS, expr.Max(d.RHS, expr.Const(0)))
		return Rationed{Equations: Equations{RHS: rhs}, NextShare: expr.Fill(1, s.Cells)}
	})
	if d.Condition != nil {
		for _, t := range s.Schedule.Triggers {
			derived.Schedule.Triggers = append(derived.Schedule.Triggers, t.rewritten(d.Condition))
		}
	}
	derived.findStops()
	derived.findForcing()
	return derived
}
