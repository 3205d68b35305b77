package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/spell"
)

// This file reads what a caller says of a model, in the model's own language.
// Each function takes the name of the flag or argument, for its errors.

// Target is a parameter, whole or with labels selected.
type Target struct {
	Name  string // as in mu[high]
	Param *Symbol
	Cells []int32
	// Relative says that what varies is a factor on the value that the rules leave.
	Relative bool
	shape    Shape
}

// Overlaps reports whether two targets have a cell in common.
func (t Target) Overlaps(other Target) bool {
	return t.Param == other.Param && slices.ContainsFunc(t.Cells, func(c int32) bool { return slices.Contains(other.Cells, c) })
}

// Whole is the target that has all the cells of a parameter.
func (s *Symbol) Whole() Target {
	return Target{Name: s.Name, Param: s, Cells: expr.Count(0, s.Shape.Size()), shape: s.Shape}
}

// Cell is the target that has one cell of a parameter.
func (s *Symbol) Cell(cell int) Target {
	return Target{Name: s.Shape.CellName(s.Name, cell), Param: s, Cells: expr.Count(cell, 1)}
}

// checkList parses a list of expressions, and checks each of them.
func (m *Model) checkList(origin, text string, check func(c *checker, x syntax.Expr)) error {
	list, err := syntax.ParseList(origin, text)
	if err != nil {
		return err
	}
	scratch := *m
	scratch.Probes = nil
	c := newChecker(&scratch)
	for _, x := range list {
		c.try(func() { check(c, x) })
	}
	if c.requirements != nil {
		for _, s := range m.Scenarios {
			c.checkDependencies(s)
		}
	}
	return c.errors.Err()
}

func (m *Model) checkOne(origin, text string, check func(c *checker, x syntax.Expr)) error {
	count := 0
	return m.checkList(origin, text, func(c *checker, x syntax.Expr) {
		count++
		if count > 1 {
			panic(syntax.Errorf(x.Start(), "expected one value").Hintf("a decimal is written 0.25, and a list [1, 2]"))
		}
		check(c, x)
	})
}

// Numbers reads numbers, dates or arithmetic on them, with commas between.
func (m *Model) Numbers(origin, text string) (numbers []float64, err error) {
	err = m.checkList(origin, text, func(c *checker, x syntax.Expr) { numbers = append(numbers, c.number(x)) })
	return numbers, err
}

// Number reads one number or date.
func (m *Model) Number(origin, text string) (number float64, err error) {
	err = m.checkOne(origin, text, func(c *checker, x syntax.Expr) { number = c.number(x) })
	return number, err
}

// Target reads the name of a parameter. It may be spelt as its column is: pop[65+].
func (m *Model) Target(origin, text string) (Target, error) {
	var t Target
	err := m.checkOne(origin, m.quoteLabels(text), func(c *checker, x syntax.Expr) {
		name, ok := x.(*syntax.Name)
		if !ok {
			panic(syntax.Errorf(x.Start(), "expected the name of a parameter"))
		}
		t.Param = m.symbols[name.ID]
		switch {
		case t.Param == nil:
			panic(syntax.Errorf(name.Pos, "there is no parameter %s", name.ID).Hintf("%s", spell.Hint(name.ID, Names(m.Params))))
		case t.Param.Kind != KindParam:
			panic(syntax.Errorf(name.Pos, "%s is a %s, not a parameter", name.ID, t.Param.Kind).Hintf("choose from %s", spell.List(Names(m.Params))))
		}
		s := c.selection(name, t.Param.Shape, false)
		t.Name, t.Cells, t.shape = syntax.Format(name), s.cells(s.rest), s.rest
		if len(s.rest) == 0 {
			t.Name = t.Param.Shape.CellName(name.ID, int(t.Cells[0]))
		}
	})
	return t, err
}

// quoteLabels turns the name of a column into the language's way to say it.
func (m *Model) quoteLabels(text string) string {
	name, _, _ := strings.Cut(text, "[")
	s := m.symbols[name]
	if s == nil || name == text {
		return text
	}
	for cell := range s.Shape.Size() {
		if s.Shape.CellName(name, cell) == text {
			var selectors []syntax.Selector
			for i, label := range s.Shape.Labels(cell) {
				selectors = append(selectors, syntax.Selector{Group: s.Shape[i].Name, Label: label})
			}
			return name + syntax.FormatSelectors(selectors)
		}
	}
	return text
}

// SplitSetting cuts name=value at the first = that is not within brackets.
func SplitSetting(text string) (name, value string, found bool) { return cutOutsideBrackets(text, '=') }

// SplitList cuts a text at the commas that are not within brackets.
func SplitList(text string) (items []string) {
	for more := true; more; {
		var item string
		item, text, more = cutOutsideBrackets(text, ',')
		items = append(items, strings.TrimSpace(item))
	}
	return items
}

func cutOutsideBrackets(text string, mark rune) (before, after string, found bool) {
	depth, quoted := 0, false
	for i, r := range text {
		switch {
		case r == '"':
			quoted = !quoted
		case quoted:
		case r == '[':
			depth++
		case r == ']':
			depth--
		case r == mark && depth == 0:
			return strings.TrimSpace(text[:i]), text[i+1:], true
		}
	}
	return text, "", false
}

// Set reads name=value, and returns the model with that in place of the declared value.
func (m *Model) Set(origin, setting string) (*Model, error) {
	name, text, found := SplitSetting(setting)
	if _, _, twice := SplitSetting(text); !found || twice {
		return nil, fmt.Errorf("%s %s: expected name=value, and a %[1]s of its own for each parameter", origin, setting)
	}
	t, err := m.Target(origin, name)
	if err != nil {
		return nil, err
	}
	var values *expr.Node
	err = m.checkOne(origin+" "+name, text, func(c *checker, x syntax.Expr) {
		values = c.formulaOfShape(x, scope{context: inConstant}, t.shape, t.Name).Node
		requireFinite(x.Start(), values)
	})
	if err != nil {
		return nil, err
	}
	return m.With(t, values.Values)
}

// With returns the model with values in the target's cells: one for each, or one for all.
func (m *Model) With(t Target, values []float64) (*Model, error) {
	switch {
	case len(values) != 1 && len(values) != len(t.Cells):
		return nil, fmt.Errorf("%d values for %s, which takes %d", len(values), t.Name, len(t.Cells))
	case expr.NotFinite(values) >= 0:
		return nil, fmt.Errorf("the value of %s must be finite", t.Name)
	}
	changed, cells := *m, slices.Clone(m.Values(t.Param))
	for i, cell := range t.Cells {
		cells[cell] = values[i%len(values)]
	}
	changed.overrides = map[*Symbol][]float64{}
	maps.Copy(changed.overrides, m.overrides)
	changed.overrides[t.Param] = cells
	return &changed, nil
}

// Values returns the cells of a parameter: as declared, or as set since.
func (m *Model) Values(param *Symbol) []float64 {
	if m.IsSet(param) {
		return m.overrides[param]
	}
	return param.Formula.Node.Values
}

// IsSet reports whether a parameter has been given another value than it declares.
func (m *Model) IsSet(param *Symbol) bool { return m.overrides[param] != nil }

// IsOutOfRange reports whether a parameter has a range, and a value outside it.
func (m *Model) IsOutOfRange(param *Symbol) bool {
	values := m.Values(param)
	return param.Range != nil && (slices.Min(values) < param.Range.Low || slices.Max(values) > param.Range.High)
}

// OneMeasure is Measure for a single one.
func (m *Model) OneMeasure(origin, text string) (*Symbol, error) {
	all, err := m.Measure(origin, text)
	if err == nil && len(all) != 1 {
		err = fmt.Errorf("%s takes one measure, and commas make this a list of %d: a number is written without them, as 20000", origin, len(all))
	}
	if err != nil {
		return nil, err
	}
	return all[0], nil
}

// Measure reads the names of measures, or expressions that measures could be, with commas between.
func (m *Model) Measure(origin, text string) (all []*Symbol, err error) {
	err = m.checkList(origin, text, func(c *checker, x syntax.Expr) {
		s := m.measures[syntax.Format(x)]
		if s == nil {
			s = &Symbol{Kind: KindMeasure, Name: syntax.Format(x), Pos: x.Start()}
			c.measure(s, &syntax.Declaration{Value: x})
		}
		all = append(all, s)
	})
	return all, err
}
