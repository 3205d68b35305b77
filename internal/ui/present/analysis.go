package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/text/spell"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Analyses are the reports on some scenarios of a model.
type Analyses struct {
	Model   *model.Model
	Reports []*ngm.Report
}

// Record is the report on one scenario, or has those on several under "scenarios".
func (a Analyses) Record() table.Record {
	var all table.Record
	for _, r := range a.Reports {
		record, elasticities := table.Record{}.With("scenario", r.Scenario.Name).With("time", r.At), table.Record{}
		for _, f := range figures(a.Model, r) {
			record = record.With(f.key, f.value)
		}
		for _, e := range r.Elasticities {
			elasticities = elasticities.With(e.Name, e.Value)
		}
		if r.Draws != nil {
			ranges := table.Record{}
			for _, f := range figures(a.Model, r) {
				ranges = ranges.With(f.key, table.Record{}.With("lower", f.lower).With("upper", f.upper))
			}
			record = record.With("intervals", ranges)
		}
		var formula *string
		if r.Formula != "" {
			formula = &r.Formula
		}
		record = record.With("elasticities", elasticities).With("r0_formula", formula).With("infected_states", r.Infected).With("notes", r.Notes.Say(wording.Flags))
		if len(a.Reports) == 1 {
			return record
		}
		all = all.With(r.Scenario.Name, record)
	}
	return table.Record{}.With("scenarios", all)
}

// Table has a row for each scenario.
func (a Analyses) Table() (t table.Table) {
	for _, r := range a.Reports {
		t.Columns = []table.Column{{Name: "scenario", Kind: table.Text}, {Name: "time"}}
		row := []any{r.Scenario.Name, r.At}
		for _, f := range figures(a.Model, r) {
			t.Columns, row = append(t.Columns, table.Column{Name: f.key}), append(row, f.value)
		}
		for _, e := range r.Elasticities {
			t.Columns, row = append(t.Columns, table.Column{Name: "elasticities." + e.Name}), append(row, e.Value)
		}
		for _, f := range figures(a.Model, r) {
			if r.Draws != nil {
				t.Columns, row = append(t.Columns, table.Numbers(f.key+"_lower", f.key+"_upper")...), append(row, f.lower, f.upper)
			}
		}
		t.Add(row...)
	}
	return t
}

// Text explains the figures of one scenario, or sets those of several side by side.
func (a Analyses) Text() string {
	if len(a.Reports) > 1 {
		return heading(a.Model) + a.sideBySide()
	}
	r := a.Reports[0]
	var rows [][]string
	for _, f := range figures(a.Model, r) {
		rows = append(rows, []string{f.label, f.shown, f.meaning})
	}
	text := headingIn(a.Model, r.Scenario) + table.Align(rows, 3) + a.drawsText() + "\n"
	if r.Formula != "" {
		text += "R0 = " + r.Formula + "\n"
	}
	var idle []string
	for _, e := range ranked(r.Elasticities) {
		if math.Abs(e.Value) >= 0.0005 {
			text += elasticityText(e.Name, "R0", e.Value) + "\n"
		} else if len(e.Cells) == e.Param.Shape.Size() && !math.IsNaN(e.Value) {
			idle = append(idle, e.Name)
		}
	}
	if idle != nil {
		text += "1% more of these does next to nothing: " + spell.List(idle) + "\n"
	}
	return text + "counted as infected: " + cmp.Or(spell.List(r.Infected), "nobody") + "\n"
}

func (a Analyses) drawsText() string {
	if a.Reports[0].Draws == nil {
		return ""
	}
	return fmt.Sprintf("at the fit's estimates, with the range that holds 95%% of %s draws\n", human.Round(float64(len(a.Reports[0].Draws))))
}

func ranked(all []ngm.Elasticity) []ngm.Elasticity {
	size := func(e ngm.Elasticity) float64 { return math.Round(1e9 * math.Abs(e.Value)) }
	return slices.SortedStableFunc(slices.Values(all), func(a, b ngm.Elasticity) int { return cmp.Compare(size(b), size(a)) })
}

func elasticityText(parameter, measure string, elasticity float64) string {
	way := "more"
	if elasticity < 0 {
		way = "less"
	}
	return fmt.Sprintf("1%% more %s gives %s%% %s %s", parameter, rounded(math.Abs(elasticity), 2), way, measure)
}

func (a Analyses) sideBySide() string {
	var columns [][]string
	for _, r := range a.Reports {
		labels, cells := []string{""}, []string{r.Scenario.Name}
		for _, f := range figures(a.Model, r) {
			labels, cells = append(labels, f.label), append(cells, f.shown)
		}
		if columns == nil {
			columns = append(columns, labels)
		}
		columns = append(columns, cells)
	}
	return table.Align(transposed(columns), 1) + a.drawsText() + "\nRt, growth and generation time are at time " + moment(a.Model.Time, a.Reports[0].At) +
		". With one scenario, each figure is explained, and what R0 depends on.\n"
}

// Bars draws the elasticities of R0.
func (a Analyses) Bars() *chart.Bars {
	const most = 40
	bars := &chart.Bars{Title: Title(a.Model), Subtitle: Changes(a.Model)}
	for _, r := range a.Reports {
		panel := chart.BarPanel{Title: r.Scenario.Name + ": R0 = " + human.Round(r.R0), Axis: "% more R0 for 1% more of a parameter"}
		if len(a.Reports) == 1 {
			panel.Title = strings.TrimPrefix(panel.Title, "base: ")
		}
		for _, e := range ranked(r.Elasticities) {
			if !(math.Abs(e.Value) < 0.0005) && len(panel.Bars) < most {
				panel.Bars = append(panel.Bars, chart.Bar{Label: e.Name, Value: e.Value, Low: math.NaN(), High: math.NaN()})
			}
		}
		bars.Panels = append(bars.Panels, panel)
	}
	return bars
}

// Thresholds marks how many susceptibles each scenario's epidemic needs to grow.
func Thresholds(reports []*ngm.Report) map[string][]chart.Guide {
	guides := map[string][]chart.Guide{}
	for _, r := range reports {
		guide := chart.Guide{Label: fmt.Sprintf("%s = %s/R0", r.Susceptible, human.Round(r.Naive)), Value: r.Naive / r.R0}
		if len(reports) > 1 {
			guide.Label += ", " + r.Scenario.Name
		}
		if r.R0 > 1 && !slices.ContainsFunc(guides[r.Susceptible], func(g chart.Guide) bool { return math.Abs(g.Value/guide.Value-1) < 1e-3 }) {
			guides[r.Susceptible] = append(guides[r.Susceptible], guide)
		}
	}
	return guides
}

// RtText tells the course of one of the runs' series, which is Rt.
func RtText(runs []batch.Run, series int) string {
	rows := [][]string{{"", "Rt at the start", "first below 1", "at the end"}}
	for _, run := range runs {
		rt, below := run.Column(run.Row[:series].Size()), math.NaN()
		if at := slices.IndexFunc(rt, func(x float64) bool { return x < 1 }); at >= 0 {
			below = run.Times[at]
		}
		rows = append(rows, []string{run.Request.Scenario.Name, human.Round(rt[0]), moment(run.Time, below), human.Round(rt[len(rt)-1])})
	}
	return "\n" + table.Align(transposed(rows), 1)
}
