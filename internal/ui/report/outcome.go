package report

import (
	"fmt"
	"strings"

	"github.com/kermack/kermack/internal/lang/model"
)

// Limits on the table of scenarios, past which nobody would read it.
const (
	mostOutcomes = 24
	mostCells    = 8 // of one measure
)

// An outcome is one cell of one of the job's measures: a column of the table.
type outcome struct {
	name    string
	measure *model.Symbol
	index   int // of the measure
	lead    int // the lead state whose peak it reads, if it is one of the usual outcomes; otherwise -1
}

func (o outcome) isTime() bool  { return o.measure.IsTime() }
func (o outcome) isTruth() bool { return o.measure.Formula.Node.IsTruth() }

// chooseOutcomes takes the model's measures, and peaks and totals if it has none or few are left.
func (r *Report) chooseOutcomes() error {
	for _, measure := range r.Job.Model.Measures {
		switch size := measure.Shape.Size(); {
		case size > mostCells:
			r.omissions = append(r.omissions, fmt.Sprintf("%s (%d values)", measure.Name, size))
		case len(r.outcomes)+size > mostOutcomes:
			r.omissions = append(r.omissions, measure.Name)
		default:
			r.addOutcome(strings.ReplaceAll(measure.Name, "_", " "), measure, -1)
		}
	}
	if r.outcomes != nil && (r.omissions == nil || len(r.outcomes) >= mostClauses) {
		return nil
	}
	return r.addUsualOutcomes()
}

func (r *Report) addOutcome(name string, measure *model.Symbol, lead int) {
	for cell := range measure.Shape.Size() {
		r.outcomes = append(r.outcomes, outcome{measure.Shape.CellName(name, cell), measure, len(r.Job.Measures), lead})
	}
	r.Job.Measures = append(r.Job.Measures, measure)
}

func (r *Report) addUsualOutcomes() error {
	type usual struct {
		name, formula string
		lead          int
	}
	summed := func(s *model.Symbol, formula string) string {
		if len(s.Shape) > 0 {
			return "sum(" + formula + ")"
		}
		return formula
	}
	m := r.Job.Model
	var all []usual
	for _, f := range m.Flows {
		if f.Infection {
			all = append(all, usual{"total " + f.Name, summed(f, "total("+f.Name+")"), -1})
		}
	}
	for i, s := range r.leads {
		people := summed(s, s.Name)
		all = append(all, usual{"peak of " + s.Name, "peak(" + people + ")", i}, usual{"peak day of " + s.Name, "peak_time(" + people + ")", i})
		if m.Infections() == nil {
			all = append(all, usual{"final " + s.Name, "final(" + people + ")", -1})
		}
	}
	for _, u := range all {
		measure, err := m.OneMeasure("report", u.formula)
		if err != nil {
			return err
		}
		r.addOutcome(u.name, measure, u.lead)
	}
	return nil
}
