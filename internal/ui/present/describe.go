package present

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/spell"
)

// Entry is one line of a model as it was understood.
type Entry struct{ Kind, Name, Definition, Note string }

// Describe lists the parts of a model, and the equations that follow from them.
func Describe(m *model.Model) (entries []Entry) {
	add := func(kind, name, definition string, notes ...string) {
		entries = append(entries, Entry{kind, name, definition, joined("  ", notes...)})
	}
	for _, g := range m.Groups {
		add("group", g.Name, spell.List(g.Labels))
	}
	for _, p := range m.Params {
		bounds, prior := "", ""
		if p.Range != nil {
			bounds = "in " + numbers([]float64{p.Range.Low, p.Range.High})
		}
		if p.Prior != nil {
			prior = "~ " + syntax.Format(p.Prior.Syntax)
		}
		add("parameter", p.Name+p.Shape.String(), numbers(m.Values(p)), bounds, prior, p.Description)
	}
	for _, s := range m.Lets {
		add("let", s.Name+s.Shape.String(), formula(s.Formula))
	}
	for _, s := range m.States {
		add("state", s.Name+s.Shape.String(), formula(s.Formula), stages(s))
	}
	for _, f := range m.Flows {
		infections := ""
		if f.Infection {
			infections = "new infections"
		}
		add("flow", f.Name+f.Shape.String(), arrow(f)+" = "+formula(f.Formula), infections, stages(f))
	}
	for _, s := range m.States {
		add("equation", "d"+s.Name+"/dt", change(m, s, plainText))
	}
	for _, s := range m.Scenarios {
		var rules []string
		if s.Extends != nil {
			rules = append(rules, "extends "+strings.Join(s.Extends, ", "))
		}
		for _, r := range s.OwnRules {
			rules = append(rules, r.Syntax.Text)
		}
		if rules != nil || s != m.Scenarios[0] {
			add("scenario", s.Name, strings.Join(rules, "; "))
		}
	}
	for _, s := range m.Measures {
		add("measure", s.Name+s.Shape.String(), formula(s.Formula))
	}
	for _, o := range m.Observations {
		add("observation", o.Column+o.Shape.String(), syntax.Format(o.Distribution.Syntax))
	}
	add("run", "time", fmt.Sprintf("%s to %s every %g", moment(m.Time, m.Time.Start), moment(m.Time, m.Time.End), m.Time.Every))
	if m.Step > 0 {
		add("run", "method", fmt.Sprintf("%s step %g", m.Method, m.Step))
	} else {
		add("run", "method", m.Method)
	}
	return entries
}

// DescribeText lays the entries out for people.
func DescribeText(m *model.Model) string {
	var text strings.Builder
	text.WriteString(table.Align([][]string{{Title(m)}}, 1))
	for entries := Describe(m); len(entries) > 0; {
		kind := entries[0].Kind
		var rows [][]string
		for ; len(entries) > 0 && entries[0].Kind == kind; entries = entries[1:] {
			rows = append(rows, []string{"  " + entries[0].Name, entries[0].Definition, entries[0].Note})
		}
		fmt.Fprintf(&text, "\n%s\n%s", map[string]string{
			"group": "Groups", "parameter": "Parameters", "let": "Derived values", "state": "States, and what they start with",
			"flow": "Flows", "equation": "Equations", "scenario": "Scenarios", "measure": "Measures", "observation": "Observations", "run": "Run",
		}[kind], table.Align(rows, 3))
	}
	return text.String()
}

func numbers(values []float64) string {
	const most = 6
	var parts []string
	for _, x := range values[:min(len(values), most)] {
		parts = append(parts, strconv.FormatFloat(x, 'g', 7, 64))
	}
	switch {
	case len(values) == 1:
		return parts[0]
	case len(values) > most:
		parts = append(parts[:3], fmt.Sprintf("… %d values", len(values)))
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

func formula(f *model.Formula) string {
	if f.Syntax == nil {
		return "0"
	}
	return syntax.Format(f.Syntax)
}

func stages(s *model.Symbol) string {
	if s.Stages < 2 {
		return ""
	}
	return fmt.Sprintf("%d stages", s.Stages)
}

func arrow(f *model.Symbol) string {
	end := func(e model.End) string {
		if e.State == nil {
			return ""
		}
		return syntax.Format(e.Syntax)
	}
	return joined(" ", end(f.Transfer.From), "->", end(f.Transfer.To))
}

// A notation writes the terms of an equation.
type notation struct {
	expression func(syntax.Expr) string
	brackets   func(string) string
	sum        func(term string, over model.Shape) string
	only       func(term string, at *syntax.Name) string
}

var plainText = notation{
	expression: syntax.Format,
	brackets:   func(x string) string { return "(" + x + ")" },
	sum: func(term string, over model.Shape) string {
		return "sum(" + term + ", " + strings.Trim(over.String(), "[]") + ")"
	},
	only: func(term string, at *syntax.Name) string { return term + " {in " + syntax.Format(at) + "}" },
}

// spellsOut reports whether a flow's formula is the whole truth of what it does at one end.
func spellsOut(f *model.Symbol, end model.End) bool {
	return end.State == nil || f.Stages < 2 && len(end.Axes) == len(f.Shape) && end.Syntax.Selectors == nil && !slices.Contains(end.Cells, -1)
}

// change writes the right-hand side of a state's differential equation, with each flow's formula or else its name.
func change(m *model.Model, state *model.Symbol, n notation) string {
	text := ""
	for _, f := range m.Flows {
		for i, end := range []model.End{f.Transfer.From, f.Transfer.To} {
			if end.State != state {
				continue
			}
			var summed model.Shape
			for _, axis := range f.Shape {
				if !slices.Contains(end.Axes, axis) {
					summed = append(summed, axis)
				}
			}
			x := f.Formula.Syntax
			if !spellsOut(f, end) {
				x = &syntax.Name{ID: f.Name}
			}
			term := n.expression(x)
			if syntax.Precedence(x) <= syntax.Precedence(&syntax.Binary{Op: "+"}) {
				term = n.brackets(term)
			}
			if summed != nil {
				term = n.sum(term, summed)
			}
			if end.Syntax.Selectors != nil {
				term = n.only(term, end.Syntax)
			}
			text += []string{" - ", " + "}[i] + term
		}
	}
	if text == "" {
		return "0"
	}
	if rest, leaves := strings.CutPrefix(text, " - "); leaves {
		return "-" + rest
	}
	return strings.TrimPrefix(text, " + ")
}

// DescribeTable has a row for each entry.
func DescribeTable(m *model.Model) (t table.Table) {
	for _, name := range []string{"kind", "name", "definition", "note"} {
		t.Columns = append(t.Columns, table.Column{Name: name, Kind: table.Text})
	}
	for _, e := range Describe(m) {
		t.Add(e.Kind, e.Name, e.Definition, e.Note)
	}
	return t
}
