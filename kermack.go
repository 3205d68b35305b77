// Package kermack simulates and analyses epidemic models that are written as the arrows of
// their diagrams. docs/language.md describes the text of a model.
//
// A Model never changes, so any number of goroutines may use one at once.
package kermack

import (
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
)

// Model is a checked model.
type Model struct {
	model    *model.Model
	warnings []string
}

// Load reads the model file at a path, or else the built-in example of that
// name. The error lists every fault of the file, each with its place.
func Load(name string) (*Model, error) { return newModel(load.Model(name)) }

// Parse reads a model from its text. The name is for messages, and the files
// that the model names are relative to the working directory.
func Parse(name, text string) (*Model, error) { return newModel(load.Text(name, []byte(text), ".")) }

func newModel(loaded *load.Loaded, err error) (*Model, error) {
	if err != nil {
		return nil, err
	}
	m := &Model{model: loaded.Model}
	for _, warning := range loaded.Warnings {
		m.warnings = append(m.warnings, warning.Error())
	}
	return m, nil
}

// Warnings lists what is valid in the model, but probably not meant.
func (m *Model) Warnings() []string { return append([]string(nil), m.warnings...) }

// Scenarios lists the names of the model's scenarios, base first.
func (m *Model) Scenarios() []string {
	var names []string
	for _, s := range m.model.Scenarios {
		names = append(names, s.Name)
	}
	return names
}

// Set returns the model with another value for a parameter, as in "beta" or
// "mu[high]": one value for all its cells, or one for each. The rules of a
// scenario then act on that value. m itself stays as it is.
func (m *Model) Set(parameter string, values ...float64) (*Model, error) {
	target, err := m.model.Target("Set", parameter)
	if err != nil {
		return nil, err
	}
	changed, err := m.model.With(target, values)
	if err != nil {
		return nil, err
	}
	return &Model{changed, m.warnings}, nil
}
