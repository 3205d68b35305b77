package model

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// A checker abandons a statement at a fault, by a panic that attempt recovers.
type checker struct {
	model  *Model
	errors syntax.Diagnostics

	pending       map[*Symbol]func() // checks not yet begun: a symbol is checked when it is first needed
	checking      []*Symbol
	invalidGroups map[string]bool // groups whose statements have faults
	noTime        bool            // the time statement is missing or has a fault
	requirements  []requirement
	owner         *Scenario // of the rule being checked, or nil
	opened        map[string]File
	notes         syntax.Diagnostics

	numCells, numOperations int
}

// alreadyReported is the panic for a fault that follows from one already reported.
type alreadyReported struct{}

func newChecker(m *Model) *checker {
	return &checker{model: m, pending: map[*Symbol]func(){}, invalidGroups: map[string]bool{}, opened: map[string]File{}}
}

// Check checks the text of a model and returns all its errors at once. The
// notes tell what was guessed in reading its files.
func Check(name, text string, files Files) (m *Model, notes syntax.Diagnostics, err error) {
	f, errors := syntax.Parse(name, text)
	c := newChecker(&Model{Name: name, Title: f.Title, Method: Methods[0], openFile: files,
		symbols: map[string]*Symbol{}, measures: map[string]*Symbol{}})
	c.errors = errors
	if len(errors) <= syntax.MaxErrors {
		c.file(f)
	}
	if err := c.errors.Err(); err != nil {
		return nil, nil, err
	}
	return c.model, c.notes, nil
}

func (c *checker) file(f *syntax.File) {
	c.try(func() { c.time(f) })
	c.try(func() { c.method(f.Method) })
	for _, d := range f.Groups {
		if d.Name != nil && !c.try(func() { c.group(d) }) {
			c.invalidGroups[d.Name.ID] = true
		}
	}
	c.declareAll(f)
	for _, s := range slices.Concat(c.model.Params, c.model.States, c.model.Flows, c.model.Lets, c.model.Measures) {
		c.resolve(s)
	}
	for _, d := range f.Observations {
		c.try(func() { c.observation(d) })
	}
	c.scenarios(f)
	c.try(c.countCells)
	if len(f.States) == 0 && !f.Damaged {
		c.report(syntax.Errorf(f.Start, "the model has no states").Hintf("declare some, as in: state S = 990, I = 10, R"))
	}
	for _, s := range c.model.Scenarios {
		c.checkDependencies(s)
	}
}

func (c *checker) report(d *syntax.Diagnostic) {
	if len(c.errors) <= syntax.MaxErrors {
		c.errors = append(c.errors, d)
	}
}

func (c *checker) try(check func()) (ok bool) {
	defer func() {
		switch fault := recover().(type) {
		case nil, alreadyReported:
		case *syntax.Diagnostic:
			c.report(fault)
		default:
			panic(fault)
		}
	}()
	check()
	return true
}

// tryAll makes every check, so that the faults of each are reported, and then fails if any did.
func (c *checker) tryAll(checks ...func()) {
	ok := true
	for _, check := range checks {
		ok = c.try(check) && ok
	}
	if !ok {
		panic(alreadyReported{})
	}
}

// countWork counts an operation on so many cells against the limits, before it is made.
func (c *checker) countWork(pos syntax.Pos, cells int) {
	switch {
	case c.numCells > MaxWork || c.numOperations > MaxOperations || len(c.errors) > syntax.MaxErrors:
		panic(alreadyReported{})
	case cells > MaxCells:
		panic(syntax.Errorf(pos, "this has more than %d cells, the limit for one value", MaxCells))
	}
	c.numCells, c.numOperations = c.numCells+cells, c.numOperations+1
	if c.numCells > MaxWork || c.numOperations > MaxOperations {
		panic(syntax.Errorf(pos, "the model is too large: its formulas pass %d operations, or %d cells in all", MaxOperations, MaxWork))
	}
}

// resolve checks a symbol's statement, unless that has begun already.
func (c *checker) resolve(s *Symbol) {
	check := c.pending[s]
	if check == nil {
		return
	}
	delete(c.pending, s)
	c.checking = append(c.checking, s)
	c.try(check)
	c.checking = c.checking[:len(c.checking)-1]
}

// valueOf returns a symbol's value. Only lets and measures take their shape from their formulas.
func (c *checker) valueOf(pos syntax.Pos, s *Symbol) value {
	if s.Value == nil {
		if at := slices.Index(c.checking, s); at >= 0 {
			panic(cycle(pos, c.checking[at:]))
		}
		c.resolve(s)
	}
	if s.Value == nil {
		panic(alreadyReported{})
	}
	return value{s.Value, s.Shape}
}

func (s *Symbol) setShape(shape Shape) {
	s.Shape, s.Value = shape, expr.Input(shape.Size(), expr.PerMoment, s)
}

// countCells applies the limits to what stages multiply.
func (c *checker) countCells() {
	cells := 0
	for _, s := range c.model.States {
		cells += s.Shape.Size() * s.Stages
		if cells > MaxStateCells {
			panic(syntax.Errorf(s.Pos, "the states have more than %d cells in all, counting their stages", MaxStateCells))
		}
	}
	for _, f := range c.model.Flows {
		if f.From.State != nil {
			c.countWork(f.Pos, f.Shape.Size()*f.From.State.Stages)
		}
	}
}
