package present

import (
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/fit"
	"github.com/kermack/kermack/internal/epi/forecast"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/numeric/mcmc"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/ui/chart"
)

// Fit shows what was learnt from data.
type Fit struct{ *fit.Fit }

// Table has a row for each parameter.
func (f Fit) Table() (t table.Table) {
	for _, p := range f.Parameters {
		addRecord(&t, "parameter", p.Name, f.ParameterRecord(p))
	}
	return t
}

// addRecord adds a row of a name and some numbers, and heads the table with their keys.
func addRecord(t *table.Table, heading, name string, numbers table.Record) {
	t.Columns = []table.Column{{Name: heading, Kind: table.Text}}
	row := []any{name}
	for _, field := range numbers {
		t.Columns, row = append(t.Columns, table.Column{Name: field.Key}), append(row, field.Value)
	}
	t.Add(row...)
}

// fixed is the model with only those of its settings that the fit has not replaced.
func (f Fit) fixed() *model.Model {
	m := f.Model
	for _, p := range f.Parameters {
		m, _ = m.WithValues(p.Target, p.Param.Formula.Node.Values[p.Cells[0]:][:1]) // as declared, and so valid
	}
	return m
}

// How names the way in which the estimates were made.
func (f Fit) How() string {
	if f.By == "mcmc" {
		return "MCMC: posterior means, with central intervals"
	}
	return "maximum likelihood, with profile intervals"
}

// Rows are the estimates for people, under a row of headings.
func (f Fit) Rows() [][]string {
	rows := [][]string{{"", "estimate", "95% interval"}}
	if f.By == "mcmc" {
		rows[0] = append(rows[0], "sd", "R-hat", "ESS")
	}
	row := func(name string, i fit.Interval) []string {
		return []string{name, human.Round(i.Estimate), human.Round(i.Lower) + " to " + human.Round(i.Upper)}
	}
	for _, p := range f.Parameters {
		rows = append(rows, row(p.Name, p.Interval))
		if f.By == "mcmc" {
			rows[len(rows)-1] = append(rows[len(rows)-1], human.Round(p.SD), fmt.Sprintf("%.3f", p.Rhat), human.Round(math.Round(p.ESS)))
		}
	}
	if !math.IsNaN(f.R0.Estimate) {
		rows = append(rows, row("R0, derived", f.R0))
	}
	return rows
}

// Text leads with the estimates.
func (f Fit) Text() string {
	text := headingIn(f.fixed(), f.Scenario)
	if !f.Converged && f.By == "mcmc" {
		text += "NOT CONVERGED: do not rely on these figures\n\n"
	}
	return text + table.Align(f.Rows(), 1) + fmt.Sprintf("\nby %s\n%s values; greatest log-likelihood %.2f, AIC %.2f\n", f.How(), human.Round(float64(f.Count())), f.LogLikelihood, f.AIC())
}

// DrawsTable lays draws out as R's posterior package does. Those of mcmc come chain after chain.
func (f Fit) DrawsTable(draws [][]float64) (t table.Table) {
	for _, name := range []string{".chain", ".iteration", ".draw"} {
		t.Columns = append(t.Columns, table.Column{Name: name, Kind: table.Integer})
	}
	for _, p := range f.Parameters {
		t.Columns = append(t.Columns, table.Column{Name: p.Name})
	}
	length := len(draws)
	if f.By == "mcmc" {
		length /= mcmc.Chains
	}
	for i, draw := range draws {
		row := []table.Cell{{Number: float64(1 + i/length)}, {Number: float64(1 + i%length)}, {Number: float64(1 + i)}}
		for _, x := range draw {
			row = append(row, table.Cell{Number: x})
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// Figure draws each column's data, with the fitted curve and any forecasts within their predictive bands.
// The rules of the given runs are shaded.
func (f Fit) Figure(fitted, forecasts []forecast.Prediction, rules []batch.Run, log bool) (*chart.Figure, error) {
	if len(fitted) > MaxPanels {
		return nil, tooManyPanels(len(fitted))
	}
	figure := &chart.Figure{Title: Title(f.Model), X: timeAxis(f.Model)}
	figure.Subtitle = joined("; ", scenarioName(f.Scenario), "the bands should hold 50% and 95% of the data", Changes(f.fixed()))
	for _, past := range fitted {
		panel := chart.Panel{Y: chart.Axis{Label: Unit(past.Column, f.Data), Log: log}, Spans: spans(rules)}
		if len(fitted) > 1 {
			panel.Title = past.Name
		}
		curve := past.Centre
		if forecasts != nil { // which are medians
			curve = levelOf(past, 0.5)
		}
		panel.Lines = []chart.Line{{Label: "data", X: past.Times, Y: past.Values, Style: chart.Observed}, banded("fitted", past, curve)}
		for _, future := range forecasts {
			if future.Name != past.Name {
				continue
			}
			label := future.Scenario.Name
			if len(forecasts) == len(fitted) && future.Scenario == f.Scenario {
				label = "forecast"
			}
			panel.Lines, panel.Guides = append(panel.Lines, banded(label, future, levelOf(future, 0.5))), []chart.Guide{{Label: "last data", Value: f.LastTime(), Vertical: true}}
		}
		figure.Panels = append(figure.Panels, panel)
	}
	return figure, nil
}

// Unit says what a column of a series counts.
func Unit(c likelihood.Column, s *data.Series) string {
	switch period := s.Period; {
	case !likelihood.IsIncidence(c.Observation):
		return c.Column
	case period == 0:
		return c.Column + " since the value before"
	case period == 1:
		return c.Column + " a day"
	case period == 7:
		return c.Column + " a week"
	default:
		return c.Column + " in " + human.Round(period) + " days"
	}
}

func levelOf(p forecast.Prediction, level float64) []float64 {
	return mcmc.Column(p.Quantiles, slices.Index(forecast.Levels, level))
}

func banded(label string, p forecast.Prediction, middle []float64) chart.Line {
	line := chart.Line{Label: label, X: p.Times, Y: middle, Bands: []chart.Band{{Low: levelOf(p, 0.025), High: levelOf(p, 0.975)}, {Low: levelOf(p, 0.25), High: levelOf(p, 0.75)}}}
	if len(p.Times) == 1 {
		line.Style = chart.Marked
	}
	return line
}
