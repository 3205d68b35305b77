package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/spell"
)

// scenarioTables sets the outcomes of the scenarios side by side, in tables narrow enough to print.
func (r *Report) scenarioTables() (grids []grid) {
	const widest = 4
	tables := (len(r.outcomes) + widest - 1) / widest
	for k := range tables {
		from, to := k*len(r.outcomes)/tables, (k+1)*len(r.outcomes)/tables
		g := grid{Class: "figures", Head: []string{"scenario"}}
		for _, o := range r.outcomes[from:to] {
			g.Head = append(g.Head, o.name)
		}
		for _, s := range r.results {
			row := []cell{{Text: s.scenario.Name}}
			if k == 0 {
				row[0].Under = r.ownRules(s.scenario)
			}
			for i := from; i < to; i++ {
				row = append(row, r.outcomeCell(s, i))
			}
			g.Rows = append(g.Rows, row)
		}
		grids = append(grids, g)
	}
	return grids
}

// ownRules lists the first of the rules that set a scenario apart from base.
func (r *Report) ownRules(s *model.Scenario) (texts []string) {
	const most = 3
	for _, rule := range s.Rules {
		if !slices.Contains(r.Job.Model.Scenarios[0].Rules, rule) {
			texts = append(texts, rule.Text)
		}
	}
	if len(texts) > most {
		return append(texts[:most-1], fmt.Sprintf("and %d more rules", len(texts)-most+1))
	}
	return texts
}

func (r *Report) outcomeCell(s *result, outcome int) cell {
	o, known := r.outcomes[outcome], s.samples[outcome].known()
	c := cell{Text: r.value(o, s.samples[outcome])}
	switch p := known.mean(); {
	case !r.isEnsemble() || len(known) == 0:
	case !o.isTruth():
		c.Under = []string{spread(known, r.show(o))}
		if r.Job.IsStochastic() {
			c.Under = append(c.Under, "median "+r.show(o)(known.quantile(0.5)))
		}
	case p > 0 && p < 1:
		c.Under = []string{fmt.Sprintf("standard error %.2g%%", 100*math.Sqrt(p*(1-p)/float64(len(known))))}
	}
	if rising := s.rising[outcome]; rising > 0 {
		text := "no peak by the end"
		if o.measure.Shape.Size() > 1 { // a run does not say which
			text = "some group has " + text
		}
		if r.isEnsemble() {
			text += " in " + share(float64(rising)/float64(r.Job.Runs)) + " of runs"
		}
		c.Under = append(c.Under, text)
	}
	if s.isOpen(outcome) {
		c.Text += "*"
	}
	if change := r.change(s, outcome); change != "" {
		c.Under = append(c.Under, change)
	}
	return c
}

// footnotes explain the tables of scenarios.
func (r *Report) footnotes() (notes []string) {
	if len(r.results) > 1 {
		notes = append(notes, "Changes are from "+r.results[0].scenario.Name+".")
	}
	for i := range r.outcomes {
		if slices.ContainsFunc(r.results, func(s *result) bool { return s.isOpen(i) }) {
			notes = append(notes, "* This reads a curve that is at its highest when the run ends. Its peak may be later and higher: a longer run (--to) would show.")
			break
		}
	}
	if r.omissions != nil {
		notes = append(notes, "Left out for want of room: "+spell.List(r.omissions)+". kermack run --measures gives them.")
	}
	return notes
}
