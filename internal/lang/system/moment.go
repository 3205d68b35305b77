package system

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
)

// Moment lists all that the rates depend on, beside time and the varied
// parameters: the states, the switches of the when rules, and the totals.
func (s *System) Moment() []*expr.Node {
	return slices.Concat(s.Each(func(state *State) *expr.Node { return state.People }), s.switches(), s.Totals)
}

func (s *System) switches() (all []*expr.Node) {
	for _, r := range s.Scenario.Rules {
		if r.When != nil {
			all = append(all, r.Switch)
		}
	}
	return all
}

func (s *System) freezeSwitches(known map[*expr.Node]*expr.Node) {
	values := s.Frozen[s.Cells:]
	for _, input := range s.switches() {
		known[input], values = expr.Const(values[:input.Size]...), values[input.Size:]
	}
}

// InFull returns a function that rewrites a graph for when every flow gets what it asks for.
func InFull() func(*expr.Node) *expr.Node {
	return expr.Rewriter(func(input *expr.Node) *expr.Node {
		if input.Meaning == (share{}) {
			return expr.Fill(1, input.Size)
		}
		return nil
	})
}
