package present

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/policy"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Optimum is a goal that has been run, with two runs of the model: at the answer, and in the scenario base as written.
type Optimum struct {
	*policy.Goal
	Best, Base batch.Run
	Risk       batch.Summary // of the answer, over a fit's draws; it has no Runs without one
	limits     map[string][]float64
}

// NewOptimum shows the answer to a request that asked for a comparison.
func NewOptimum(o *service.Optimum) Optimum {
	return Optimum{Goal: o.Goal, Best: o.Best, Base: o.Base, Risk: o.Risk, limits: o.Limits}
}

// Record has the answer, and the model's measures there.
func (o Optimum) Record() table.Record {
	parameters, constraints := table.Record{}, table.Record{}
	for k, f := range o.Factors {
		parameters = parameters.With(f.Name, o.Point[k])
	}
	for k, c := range o.Constraints {
		constraints = constraints.With(c.Name, o.Met[k])
	}
	measures := table.Record{}
	for cell, name := range o.Best.Results.Names() {
		measures = measures.With(name, o.Best.Measures[cell])
	}
	record := table.Record{}.With("scenario", o.Job.Scenarios[0].Name).With("feasible", o.Feasible).With("parameters", parameters).
		With("objective", o.Value).With("constraints", constraints).With("measures", measures).
		With("runs", o.Evaluations).With("seed", o.Job.Seed).With("notes", o.Notes.Say(wording.Flags))
	if o.Risk.Runs == 0 {
		return record
	}
	chances := table.Record{}
	for k, c := range o.Constraints {
		chances = chances.With(c.Name, o.Risk.Measures[1+k].Mean())
	}
	return record.With("objective_lower", o.Risk.Stats[statLowest].Measures[0]).With("objective_upper", o.Risk.Stats[statHighest].Measures[0]).With("probabilities", chances)
}

// Table has the same in one row.
func (o Optimum) Table() (t table.Table) {
	t.Columns = []table.Column{{Name: "scenario", Kind: table.Text}, {Name: "feasible", Kind: table.Text}, {Name: "objective"}}
	row := []any{o.Job.Scenarios[0].Name, strconv.FormatBool(o.Feasible), o.Value}
	for k, f := range o.Factors {
		t.Columns, row = append(t.Columns, table.Column{Name: "parameters." + f.Name}), append(row, o.Point[k])
	}
	for cell, name := range o.Best.Results.Names() {
		t.Columns, row = append(t.Columns, table.Column{Name: "measures." + name}), append(row, o.Best.Measures[cell])
	}
	t.Add(row...)
	return t
}

func (o Optimum) settings() string {
	var parts []string
	for k, f := range o.Factors {
		parts = append(parts, f.Name+" = "+strconv.FormatFloat(o.Point[k], 'g', -1, 64))
	}
	return strings.Join(parts, ", ")
}

// named gives the two runs the names that tell them apart.
func (o Optimum) named() []batch.Run {
	names := []string{"base", "best"}
	if o.Job.Scenarios[0].Name == "base" {
		names[0] = "as written"
	}
	if !o.Feasible {
		names[1] = "closest"
	}
	runs := []batch.Run{o.Base, o.Best}
	for i := range runs {
		plan, system, scenario := *runs[i].Plan, *runs[i].System, *runs[i].Request.Scenario
		scenario.Name, system.Request.Scenario, plan.System, runs[i].Plan = names[i], &scenario, &system, &plan
	}
	return runs
}

// Text leads with the answer.
func (o Optimum) Text() string {
	m, way := o.Job.Model, "least"
	if o.Maximise {
		way = "greatest"
	}
	text := fmt.Sprintf("%s\ngives the %s %s: %s\n", o.settings(), way, o.Objective.Name, measured(m, o.Objective, o.Value))
	if !o.Feasible {
		text = fmt.Sprintf("No values in these ranges were found to meet the constraints. The closest is\n%s\n", o.settings())
	}
	for k, c := range o.Constraints {
		text += map[bool]string{true: "meets ", false: "fails "}[o.Met[k]] + c.Name + "\n"
	}
	if o.Risk.Runs > 0 {
		low, high := o.Risk.Stats[statLowest].Measures[0], o.Risk.Stats[statHighest].Measures[0]
		text += "\nover the draws of the fit:\n"
		if low != high {
			text += fmt.Sprintf("%s lies from %s to %s in 95%%\n", o.Objective.Name, measured(m, o.Objective, low), measured(m, o.Objective, high))
		}
		for k, c := range o.Constraints {
			text += c.Name + " holds in " + Percent(o.Risk.Measures[1+k].Mean()) + "\n"
		}
	}
	if len(o.Best.Measures) > 0 {
		text += "\n" + measuresTable(o.named())
	}
	if o.Job.Runs > 1 && !o.Job.IsStochastic() {
		text += fmt.Sprintf("these are means over %d draws of the fit\n", o.Job.Runs)
	} else if o.Job.Runs > 1 {
		text += fmt.Sprintf("these are means of %d runs, the same ones that the search saw: check the answer with another --seed\n", o.Job.Runs)
	}
	return headingIn(m, o.Job.Scenarios[0]) + text
}

// Figure draws the answer beside the model as written, with the limits that are set on peaks.
func (o Optimum) Figure(curves Curves) (*chart.Figure, int, error) {
	curves.Guides = map[string][]chart.Guide{}
	for name, limits := range o.limits {
		for _, limit := range limits {
			curves.Guides[name] = append(curves.Guides[name], chart.Guide{Label: "limit " + human.Round(limit), Value: limit})
		}
	}
	runs := o.named()
	if o.Job.Scenarios[0].Name == "base" { // whose rules would be shaded twice
		bare := *runs[0].Result
		bare.Spans, runs[0].Result = nil, &bare
	}
	if o.Risk.Runs > 0 {
		curves.stats = map[*sim.Result][]batch.Run{runs[1].Result: o.Risk.Stats}
	}
	f, lead, err := curves.Figure(runs)
	if err == nil {
		if o.Risk.Runs > 0 {
			f.Subtitle = "the bands hold 50% and 95% of the fit's draws"
		}
		f.Subtitle = joined("; ", runs[1].Request.Scenario.Name+": "+o.settings(), scenarioName(o.Job.Scenarios[0]), f.Subtitle)
	}
	return f, lead, err
}
