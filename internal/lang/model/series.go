package model

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// Series is something that has a value in each row of a run.
type Series struct {
	Name    string
	Shape   Shape
	Formula *Formula
	Moved   bool // the formula is a flow's total, and the rows show how it grew
}

// Rt is the series of the reproduction number. No formula gives it: its rows are filled in after a run.
var Rt = Series{Name: "Rt", Formula: &Formula{Node: expr.Const(0), Syntax: &syntax.Name{ID: "Rt"}}}

// IsRt reports whether s is Rt.
func (s Series) IsRt() bool { return s.Formula == Rt.Formula }

// Series returns what the column of a state, flow or let shows.
func (s *Symbol) Series() Series {
	f := &Formula{Node: s.Value, Shape: s.Shape, Syntax: &syntax.Name{Pos: s.Pos, ID: s.Name}}
	if s.Kind == KindFlow {
		f.Node = s.Total
	}
	f.Uses = []Use{{s.Pos, s, f.Node}}
	return Series{s.Name, s.Shape, f, s.Kind == KindFlow}
}

// Summed returns a series with its cells added up.
func (s Series) Summed() Series {
	f := *s.Formula
	f.Node, f.Shape = expr.Sum(f.Node, f.Node.Size, 1), nil
	return Series{s.Name, nil, &f, s.Moved}
}

// Infections returns the column of each infect flow, summed over its groups.
func (m *Model) Infections() (all []Series) {
	for _, flow := range m.Flows {
		if flow.Infection {
			all = append(all, flow.Series().Summed())
		}
	}
	return all
}

// Series reads expressions with commas between. A flow's bare name, alone or in sum(),
// means its column, and Rt the reproduction number, unless the model has its own.
func (m *Model) Series(origin, text string) (all []Series, err error) {
	err = m.checkList(origin, m.quoteLabels(text), func(c *checker, x syntax.Expr) {
		s := Series{Name: syntax.Format(x)}
		if s.Name == Rt.Name && m.symbols[s.Name] == nil {
			all = append(all, Rt)
			return
		}
		x, s.Moved = m.asColumn(x)
		s.Formula = c.formula(x, scope{context: inRun})
		s.Shape = s.Formula.Shape
		all = append(all, s)
	})
	return all, err
}

// asColumn turns f or sum(f) into a formula of the flow's total, if f is a flow.
func (m *Model) asColumn(x syntax.Expr) (formula syntax.Expr, moved bool) {
	switch x := x.(type) {
	case *syntax.Name:
		if s := m.symbols[x.ID]; s != nil && s.Kind == KindFlow {
			return &syntax.Call{Pos: x.Pos, Function: "total", Args: []syntax.Expr{x}}, true
		}
	case *syntax.Call:
		if x.Function == "sum" && len(x.Args) > 0 {
			sum := *x
			sum.Args = slices.Clone(x.Args)
			sum.Args[0], moved = m.asColumn(x.Args[0])
			return &sum, moved
		}
	}
	return x, false
}
