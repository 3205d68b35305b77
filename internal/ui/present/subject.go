package present

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/human"
)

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

// subjects lists the cells of the series that are drawn.
func (c Curves) subjects(runs []batch.Run) []subject {
	run := runs[0]
	counts := "people"
	if run.Population <= 2 {
		counts = "share of the population"
	}
	leads, cell := c.Model.Infectious(), run.Row[:c.First].Size()
	var all []subject
	for _, series := range run.Request.Series[c.First:] {
		states := series.Formula.StatesRead()
		s := subject{series: series.Name, lead: len(states) == 1 && slices.Contains(leads, states[0])}
		s.rt = series.IsRt()
		switch {
		case s.rt:
			s.unit = "infections by one case"
		case series.IsIncrement && run.RowSpacing() == 1:
			s.unit = counts + " a day"
		case series.IsIncrement && run.RowSpacing() > 0:
			s.unit = counts + " in " + human.Round(run.RowSpacing()) + " days"
		case series.IsIncrement:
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
