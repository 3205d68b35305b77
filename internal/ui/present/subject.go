package present

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/human"
)

// StateTotals are the series that a chart shows unless others are asked for:
// each state, summed over its groups.
func StateTotals(m *model.Model) []model.Series {
	var all []model.Series
	for _, s := range m.States {
		all = append(all, s.Series().Summed())
	}
	return all
}

// Infected lists the states that infections lead to, or that they come from.
func Infected(m *model.Model) (states []*model.Symbol) {
	states = infectious(m)
	for _, f := range m.Flows {
		if f.Infection && !slices.Contains(states, f.To.State) {
			states = append(states, f.To.State)
		}
	}
	return states
}

// Lead is the state that people ask about first: an infectious one, if there is any.
func Lead(m *model.Model) *model.Symbol { return append(infectious(m), m.States...)[0] }

// Leads are the few states that people ask about first: the infectious ones, or else the first of all.
func Leads(m *model.Model) []*model.Symbol {
	const few = 3
	states := infectious(m)
	if len(states) == 0 {
		states = m.States
	}
	return states[:min(len(states), few)]
}

// infectious lists the states that the rates of infection name, other than the
// susceptible ones and those in a divisor such as S + I + R.
func infectious(m *model.Model) (states []*model.Symbol) {
	seen := map[*expr.Node]bool{}
	var visit func(n *expr.Node)
	visit = func(n *expr.Node) {
		if seen[n] {
			return
		}
		seen[n] = true
		switch s, _ := n.Meaning.(*model.Symbol); {
		case s != nil && s.Kind == model.KindLet:
			visit(s.Formula.Node)
		case s != nil && s.Kind == model.KindState:
			states = append(states, s)
		}
		for i, arg := range n.Args {
			if i == 0 || !n.IsDivision() {
				visit(arg)
			}
		}
	}
	for _, f := range m.Flows {
		if f.Infection {
			visit(f.Formula.Node)
		}
	}
	return slices.DeleteFunc(states, func(s *model.Symbol) bool {
		return slices.ContainsFunc(m.Flows, func(f *model.Symbol) bool { return f.Infection && f.From.State == s })
	})
}

// A subject is one cell of a series, which a chart draws as a line for each run.
type subject struct {
	name, series, unit string
	cell               int  // in a run's row
	lead               bool // it is the infectious, whom people ask about first
	rt                 bool
	top                float64
}

func (s subject) withUnit() string {
	if s.unit == "" {
		return s.name
	}
	return s.name + " (" + s.unit + ")"
}

// subjects lists the cells of the runs' series, from the first given one on.
func subjects(runs []batch.Run, first int) []subject {
	run := runs[0]
	counts := "people"
	if run.Population <= 2 {
		counts = "share of the population"
	}
	leads, cell := infectious(run.Model), run.Row[:first].Size()
	var all []subject
	for _, series := range run.Series[first:] {
		states := series.Formula.StatesRead()
		s := subject{series: series.Name, lead: len(states) == 1 && slices.Contains(leads, states[0])}
		s.rt = series.IsRt()
		switch {
		case s.rt:
			s.unit = "infections by one case"
		case series.Moved && run.RowSpacing() == 1:
			s.unit = counts + " a day"
		case series.Moved && run.RowSpacing() > 0:
			s.unit = counts + " in " + human.Round(run.RowSpacing()) + " days"
		case series.Moved:
			s.unit = counts + " since the row before"
		case countsPeople(run.Model, series.Formula.Syntax):
			s.unit = counts
		}
		for i := range series.Shape.Size() {
			s.name, s.cell, s.top = series.Shape.CellName(series.Name, i), cell, 0
			for _, run := range runs {
				if top := floats.Max(run.Column(cell)); top > s.top {
					s.top = top
				}
			}
			all, cell = append(all, s), cell+1
		}
	}
	return all
}

// countsPeople reports whether x only adds and subtracts states and totals.
func countsPeople(m *model.Model, x syntax.Expr) bool {
	known := map[*model.Symbol]bool{}
	var counts func(x syntax.Expr) bool
	counts = func(x syntax.Expr) bool {
		switch x := x.(type) {
		case *syntax.Name:
			s := m.Symbol(x.ID)
			if _, done := known[s]; !done {
				known[s] = s != nil && (s.Kind == model.KindState || s.Kind == model.KindLet && counts(s.Formula.Syntax))
			}
			return known[s]
		case *syntax.Binary:
			return (x.Op == "+" || x.Op == "-") && counts(x.X) && counts(x.Y)
		case *syntax.Call:
			return x.Function == "total" || x.Function == "sum" && counts(x.Args[0])
		}
		return false
	}
	return counts(x)
}
