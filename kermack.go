// Package kermack simulates and analyses epidemic models that are written as the arrows of
// their diagrams. docs/api.md is the guide to this package, and docs/language.md describes the text of a model.
//
// A Model never changes, so any number of goroutines may use one at once.
//
// Each result has Notes, which say what was assumed or may mislead, and the same as values in its Remarks.
// Each error is an *Error, unless it is that of a context.
package kermack

import (
	"slices"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Model is a checked model.
type Model struct{ model *service.Model }

// Load reads the model file at a path, or else the built-in example of that
// name. The error lists every fault of the file, each with its place.
func Load(name string) (*Model, error) { return newModel(service.LoadModel(name, nil)) }

// Parse reads a model from its text. The name is for messages, and the files
// that the model names are relative to the working directory.
func Parse(name, text string) (*Model, error) { return newModel(service.ParseModel(name, text)) }

func newModel(m *service.Model, err error) (*Model, error) {
	if err != nil {
		return nil, newError(err)
	}
	return &Model{m}, nil
}

// Warnings lists what is valid in the model, but probably not meant.
func (m *Model) Warnings() (warnings []string) {
	for _, warning := range m.model.Warnings() {
		warnings = append(warnings, warning.Diagnostic(wording.Fields))
	}
	return warnings
}

// Remarks is Warnings, as values.
func (m *Model) Remarks() []Note { return remarks(m.model.Warnings()) }

// Scenarios lists the names of the model's scenarios, base first.
func (m *Model) Scenarios() []string {
	var names []string
	for _, s := range m.model.Scenarios {
		names = append(names, s.Name)
	}
	return names
}

// Parameter is one of a model's parameters.
type Parameter struct {
	Name, Description string
	Cells             []string  // the name of each of its values, as in "mu[high]"; only Name if it has no groups
	Values            []float64 // as declared, or as Set since
	Range             *Range    // nil if it has none
	Prior             string    // as in "normal(2, 0.5)"; "" if it has none
}

// Range is the bounds within which a parameter is varied or fitted.
type Range struct{ Low, High float64 }

// Parameters lists the model's parameters, in the order of its text.
func (m *Model) Parameters() []Parameter {
	var all []Parameter
	for _, s := range m.model.Params {
		p := Parameter{Name: s.Name, Description: s.Description, Cells: cellNames(s), Values: slices.Clone(m.model.Values(s)), Prior: service.PriorText(s)}
		if s.Range != nil {
			p.Range = &Range{s.Range.Low, s.Range.High}
		}
		all = append(all, p)
	}
	return all
}

// State is one of a model's compartments.
type State struct {
	Name   string
	Cells  []string // the names of its columns, as in "S[child]"; only Name if it has no groups
	Stages int      // of its Erlang wait; 1 if that is exponential
}

// States lists the model's states, in the order of its text.
func (m *Model) States() []State {
	var all []State
	for _, s := range m.model.States {
		all = append(all, State{Name: s.Name, Cells: cellNames(s), Stages: s.Stages})
	}
	return all
}

func cellNames(s *service.Symbol) []string {
	names := make([]string, s.Shape.Size())
	for cell := range names {
		names[cell] = s.Shape.CellName(s.Name, cell)
	}
	return names
}

// Set returns the model with another value for a parameter, as in "beta" or
// "mu[high]": one value for all its cells, or one for each. The rules of a
// scenario then act on that value. m itself stays as it is.
func (m *Model) Set(parameter string, values ...float64) (*Model, error) {
	return newModel(Options{}.caller().SetValues(m.model, parameter, values))
}
