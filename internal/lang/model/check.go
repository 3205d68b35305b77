package model

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// A checker abandons a statement at a fault, by a panic that attempt recovers.
type checker struct {
	*Model
	errors syntax.Diagnostics

	pending  map[*Symbol]func() // checks not yet begun: a symbol is checked when it is first needed
	checking []*Symbol
	broken   map[string]bool // groups whose statements have faults
	noTime   bool            // the time statement is missing or has a fault
	demands  []demand
	owner    *Scenario // of the rule being checked, or nil
	opened   map[string]File
	notes    syntax.Diagnostics

	work, operations int
}

// reported is the panic for a fault that follows from one already reported.
type reported struct{}

func newChecker(m *Model) *checker {
	return &checker{Model: m, pending: map[*Symbol]func(){}, broken: map[string]bool{}, opened: map[string]File{}}
}

// Check checks the text of a model and returns all its errors at once. The
// notes tell what was guessed in reading its files.
func Check(name, text string, files Files) (m *Model, notes syntax.Diagnostics, err error) {
	f, errors := syntax.Parse(name, text)
	c := newChecker(&Model{Name: name, Title: f.Title, Method: Methods[0], files: files,
		symbols: map[string]*Symbol{}, measures: map[string]*Symbol{}})
	c.errors = errors
	if len(errors) <= syntax.MaxErrors {
		c.file(f)
	}
	if err := c.errors.Err(); err != nil {
		return nil, nil, err
	}
	return c.Model, c.notes, nil
}

func (c *checker) file(f *syntax.File) {
	c.attempt(func() { c.time(f) })
	c.attempt(func() { c.method(f.Method) })
	for _, d := range f.Groups {
		if d.Name != nil && !c.attempt(func() { c.group(d) }) {
			c.broken[d.Name.ID] = true
		}
	}
	c.declareAll(f)
	for _, s := range slices.Concat(c.Params, c.States, c.Flows, c.Lets, c.Measures) {
		c.resolve(s)
	}
	for _, d := range f.Observations {
		c.attempt(func() { c.observation(d) })
	}
	c.scenarios(f)
	c.attempt(c.countCells)
	if len(f.States) == 0 && !f.Damaged {
		c.report(syntax.Errorf(f.Start, "the model has no states").Hintf("declare some, as in: state S = 990, I = 10, R"))
	}
	for _, s := range c.Scenarios {
		c.dependencies(s)
	}
}

func (c *checker) report(d *syntax.Diagnostic) {
	if len(c.errors) <= syntax.MaxErrors {
		c.errors = append(c.errors, d)
	}
}

func (c *checker) attempt(check func()) (ok bool) {
	defer func() {
		switch fault := recover().(type) {
		case nil, reported:
		case *syntax.Diagnostic:
			c.report(fault)
		default:
			panic(fault)
		}
	}()
	check()
	return true
}

// all makes every check, so that the faults of each are reported, and then fails if any did.
func (c *checker) all(checks ...func()) {
	ok := true
	for _, check := range checks {
		ok = c.attempt(check) && ok
	}
	if !ok {
		panic(reported{})
	}
}

// charge counts an operation on so many cells against the limits, before it is made.
func (c *checker) charge(pos syntax.Pos, cells int) {
	switch {
	case c.work > MaxWork || c.operations > MaxOperations || len(c.errors) > syntax.MaxErrors:
		panic(reported{})
	case cells > MaxCells:
		panic(syntax.Errorf(pos, "this has more than %d cells, the limit for one value", MaxCells))
	}
	c.work, c.operations = c.work+cells, c.operations+1
	if c.work > MaxWork || c.operations > MaxOperations {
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
	c.attempt(check)
	c.checking = c.checking[:len(c.checking)-1]
}

// need returns a symbol's value. Only lets and measures take their shape from their formulas.
func (c *checker) need(pos syntax.Pos, s *Symbol) value {
	if s.Value == nil {
		if at := slices.Index(c.checking, s); at >= 0 {
			panic(cycle(pos, c.checking[at:]))
		}
		c.resolve(s)
	}
	if s.Value == nil {
		panic(reported{})
	}
	return value{s.Value, s.Shape}
}

func (s *Symbol) setShape(shape Shape) {
	s.Shape, s.Value = shape, expr.Input(shape.Size(), expr.PerMoment, s)
}

// countCells applies the limits to what stages multiply.
func (c *checker) countCells() {
	cells := 0
	for _, s := range c.States {
		cells += s.Shape.Size() * s.Stages
		if cells > MaxStateCells {
			panic(syntax.Errorf(s.Pos, "the states have more than %d cells in all, counting their stages", MaxStateCells))
		}
	}
	for _, f := range c.Flows {
		if f.From.State != nil {
			c.charge(f.Pos, f.Shape.Size()*f.From.State.Stages)
		}
	}
}
