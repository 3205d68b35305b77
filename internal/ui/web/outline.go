package web

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

// An outline is what the page must know of a model to lay out its controls.
type outline struct {
	Title      string      `json:"title"`
	Parameters []parameter `json:"parameters"`
	Scenarios  []string    `json:"scenarios"`
	States     []string    `json:"states"`
	Flows      []string    `json:"flows"`
	Lets       []string    `json:"lets"`
	Lead       string      `json:"lead"`
	Measures   []string    `json:"measures"`
	Observed   []string    `json:"observed"`
	Grouped    []string    `json:"grouped"` // the states, flows and lets that have groups
	Method     string      `json:"method"`
	Start      float64     `json:"start"`
	End        float64     `json:"end"`
	Epoch      string      `json:"epoch"`
	Warnings   []mark      `json:"warnings"`
}

// A parameter is one control: a cell, or all the cells of a parameter that has many alike.
type parameter struct {
	Name        string    `json:"name"`
	Description string    `json:"description"`
	Value       float64   `json:"value"`
	Range       []float64 `json:"range"`
	HasPrior    bool      `json:"hasPrior"`
	ActsIn      []string  `json:"actsIn"`   // scenarios
	Observed    bool      `json:"observed"` // an observe statement reads it
}

func (r *request) outline(context.Context) (any, error) {
	loaded, err := r.load(&r.trial)
	if err != nil {
		return nil, err
	}
	m := loaded.Model
	o := outline{
		Title: present.Title(m), Parameters: parameters(m), Lead: present.Lead(m).Name, Method: m.Method,
		States: model.Names(m.States), Flows: model.Names(m.Flows), Lets: model.Names(m.Lets),
		Start: m.Time.Start, End: m.Time.End, Epoch: m.Time.Date(0), Warnings: r.marks(loaded.Warnings),
	}
	for _, s := range m.Scenarios {
		o.Scenarios = append(o.Scenarios, s.Name)
	}
	for _, s := range m.Columns() {
		if len(s.Shape) > 0 {
			o.Grouped = append(o.Grouped, s.Name)
		}
	}
	for _, s := range m.Measures {
		o.Measures = append(o.Measures, summed(s))
	}
	if highest := "peak(" + summed(present.Lead(m)) + ")"; o.Measures == nil {
		o.Measures = []string{highest}
	}
	for _, observation := range m.Observed {
		o.Observed = append(o.Observed, observation.Column)
	}
	return o, nil
}

// summed says a symbol with its groups added up.
func summed(s *model.Symbol) string {
	if len(s.Shape) == 0 {
		return s.Name
	}
	return "sum(" + s.Name + ")"
}

func parameters(m *model.Model) (all []parameter) {
	const mostCells = 24
	actsIn, observed := map[*model.Symbol][]string{}, map[*model.Symbol]bool{}
	for _, s := range m.Scenarios {
		for symbol := range m.Acting(s) {
			actsIn[symbol] = append(actsIn[symbol], s.Name)
		}
	}
	for _, o := range m.Observed {
		for _, argument := range o.Args {
			for _, use := range argument.Uses {
				observed[use.Symbol] = true
			}
		}
	}
	for _, s := range m.Params {
		values := m.Values(s)
		p := parameter{s.Name, s.Description, values[0], nil, s.Prior != nil, actsIn[s], observed[s]}
		if s.Range != nil {
			p.Range = []float64{s.Range.Low, s.Range.High}
		}
		if len(values) <= mostCells {
			for cell, value := range values {
				p.Name, p.Value = s.Shape.CellName(s.Name, cell), value
				all = append(all, p)
			}
		} else if slices.Min(values) == slices.Max(values) {
			all = append(all, p)
		}
	}
	return all
}

// A mark is an error or a warning at a place in the model's text.
type mark struct {
	Line    int    `json:"line"`
	Column  int    `json:"column"` // in characters, from 1
	Message string `json:"message"`
	Hint    string `json:"hint"`
	Warning bool   `json:"warning"`
}

func (r *request) marks(err error) (all []mark) {
	found, _ := errors.AsType[syntax.Diagnostics](err)
	if d, ok := errors.AsType[*syntax.Diagnostic](err); ok {
		found = append(found, d)
	}
	for _, d := range found[:min(len(found), syntax.MaxErrors)] {
		if d.Pos.Known() && strings.HasPrefix(d.Pos.String(), r.Name+":") { // and not in a value from a box
			all = append(all, mark{d.Pos.Line(), d.Pos.Column(), d.Message, d.Hint.Say(wording.Flags), d.Warning})
		}
	}
	return all
}
