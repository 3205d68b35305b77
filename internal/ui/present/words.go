package present

import (
	"cmp"
	"math"
	"path/filepath"
	"strings"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/human"
)

// Title is what a model is called in a heading.
func Title(m *model.Model) string {
	return cmp.Or(m.Title, strings.TrimSuffix(filepath.Base(m.Name), ".epi"))
}

// moment writes a time, with its date if the model has dates.
func moment(span model.Time, t float64) string {
	if math.IsNaN(t) {
		return "never"
	}
	if date := span.Date(math.Floor(t)); date != "" {
		return human.Round(t) + " (" + date + ")"
	}
	return human.Round(t)
}

// measured writes a measure's value for people.
func measured(m *model.Model, measure *model.Symbol, value float64) string {
	if measure.IsTime() {
		return moment(m.Time, value)
	}
	return human.Round(value)
}

// Changes lists the parameters that were set, so that a picture does not pass for the model as written.
func Changes(m *model.Model) string {
	var parts []string
	for _, p := range m.Params {
		for cell, value := range m.Values(p) {
			if value != p.Formula.Node.Values[cell] {
				parts = append(parts, p.Shape.CellName(p.Name, cell)+" = "+human.Round(value))
			}
		}
	}
	if len(parts) > 6 {
		parts = append(parts[:6], "…")
	}
	return strings.Join(parts, ", ")
}

// joined joins the parts that are not empty.
func joined(separator string, parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, separator)
}

func heading(m *model.Model) string {
	text := Title(m) + "\n"
	if changed := Changes(m); changed != "" {
		text += "with " + changed + "\n"
	}
	return text + "\n"
}

func transposed(rows [][]string) [][]string {
	columns := make([][]string, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			columns[i] = append(columns[i], cell)
		}
	}
	return columns
}

const stillRising = "* still rising on the last row, so the peak is later: run longer with --to\n"

// headingIn is the heading of a text about one scenario.
func headingIn(m *model.Model, scenario *model.Scenario) string {
	if scenario.Name == "base" {
		return heading(m)
	}
	return strings.TrimSuffix(heading(m), "\n") + "in the scenario " + scenario.Name + "\n\n"
}

// scenarioName names a scenario for a subtitle, unless it is base.
func scenarioName(s *model.Scenario) string {
	if s.Name == "base" {
		return ""
	}
	return "scenario " + s.Name
}
