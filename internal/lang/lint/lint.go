// Package lint warns of the field's classic slips: models that are valid, and
// probably not what was meant.
package lint

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
)

type linter struct {
	model    *model.Model
	base     *system.System
	atStart  func(*expr.Node) *expr.Node
	warnings syntax.Diagnostics
}

// Warnings looks at a model as written.
func Warnings(m *model.Model) syntax.Diagnostics {
	l := &linter{model: m, base: system.New(m, system.Request{Scenario: m.Scenarios[0]})}
	l.atStart = l.base.AtStart()
	for _, t := range l.base.Transitions {
		if t.Counts {
			l.perPersonRate(t)
			l.missingPopulation(t)
			l.repeatedRate(t.Flow)
		}
	}
	l.transposedContacts()
	l.runningTotals()
	l.unused()
	l.outOfBounds()
	return l.warnings.Sorted()
}

func (l *linter) warn(d *syntax.Diagnostic) { d.Warning, l.warnings = true, append(l.warnings, d) }

func (l *linter) rules() (all []*model.Rule) {
	for _, s := range l.model.Scenarios {
		all = append(all, s.Own...)
	}
	return all
}

func (l *linter) unused() {
	var formulas []*model.Formula
	used := map[*model.Symbol]bool{}
	for _, s := range slices.Concat(l.model.Columns(), l.model.Measures) {
		formulas, used[s.From.State], used[s.To.State] = append(formulas, s.Formula), true, true
	}
	for _, r := range l.rules() {
		formulas, used[r.Transfer.From.State], used[r.Transfer.To.State] = append(formulas, r.Formulas()...), true, true
	}
	for _, p := range l.model.Probes {
		formulas = append(formulas, p.Of, p.At)
	}
	for _, o := range l.model.Observed {
		formulas = append(formulas, o.Args...)
	}
	for _, f := range formulas {
		if f != nil {
			for _, u := range f.Uses {
				used[u.Symbol] = true
			}
		}
	}
	for _, s := range slices.Concat(l.model.Params, l.model.States) {
		if !used[s] {
			l.warn(syntax.Errorf(s.Pos, "%s is unused: nothing in the model uses it", s))
		}
	}
}

func (l *linter) outOfBounds() {
	for _, p := range l.model.Params {
		if l.model.IsOutOfRange(p) {
			l.warn(syntax.Errorf(p.Pos, "the value of %s lies outside its own range", p.Name))
		}
	}
	outside := func(f *model.Formula, start float64) bool {
		return f != nil && f.Node.IsConst() && (slices.Max(f.Node.Values) < start || slices.Min(f.Node.Values) > l.model.Time.End)
	}
	for _, r := range l.rules() {
		if outside(r.At, l.model.Time.Start) || outside(r.From, math.Inf(-1)) {
			l.warn(syntax.Errorf(r.Pos, "this rule never acts: its time lies outside the run"))
		}
	}
	for _, p := range l.model.Probes {
		if outside(p.At, l.model.Time.Start) {
			l.warn(syntax.Errorf(p.Pos, "this has no value: its time lies outside the run"))
		}
	}
}

// runningTotals finds observations of a total, or of states that people enter and never leave.
func (l *linter) runningTotals() {
	for _, o := range l.model.Observed {
		mean := o.Args[0]
		states, total, counts := mean.StatesRead(), false, false
		for _, u := range mean.Reach() {
			if u.Symbol != nil && u.Symbol.Kind == model.KindFlow {
				total, counts = total || u.Input == u.Symbol.Total, counts || u.Input != u.Symbol.Total
			}
		}
		enter, leave := false, false
		for _, f := range l.model.Flows {
			from, to := slices.Contains(states, f.From.State), slices.Contains(states, f.To.State)
			enter, leave = enter || to && !from, leave || from && !to
		}
		if !counts && (total || enter && !leave) {
			l.warn(syntax.Errorf(o.Pos, "%s is observed as a running total: its errors are not independent, so intervals will come out too narrow", o.Column).
				Hintf("observe new(flow) instead, and turn the cumulative column into counts"))
		}
	}
}
