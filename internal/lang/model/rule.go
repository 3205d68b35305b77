package model

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/spell"
)

// Scenario is a named set of rules.
type Scenario struct {
	Name     string
	Extends  []string
	OwnRules []*Rule // those written in it; for base, those at the top level
	Rules    []*Rule // all that are in force, in the order in which they apply: base's, the inherited, its own
}

// Rule changes some cells of a parameter or a let, or with At moves people.
type Rule struct {
	Syntax *syntax.Rule
	Value  *Formula // the right side, or how many people move

	// Of a rule that changes a value:
	Target *Symbol
	Cells  []int32    // of the target, for each cell of Value
	Before *expr.Node // the input for the target's value under the rules before this one
	Active *expr.Node // 1 in the cells of Value where the rule is in force; nil if it always is

	// Of a from rule:
	From, To *Formula

	// Of a when rule:
	When, Until, For *Formula   // all in the shape of Switch
	Switch           *expr.Node // the input that is 1 while the rule is on

	// Of an at rule:
	At       *Formula
	Transfer Transfer
}

// Formulas lists the formulas that the rule has.
func (r *Rule) Formulas() []*Formula {
	return slices.DeleteFunc([]*Formula{r.Value, r.From, r.To, r.When, r.Until, r.For, r.At}, func(f *Formula) bool { return f == nil })
}

// Definition is the rules that apply to one parameter or let, in order.
type Definition struct {
	Replaced bool // the first rule overwrites the declared value, which therefore has no effect
	Rules    []*Rule
}

// Definitions groups the rules by their targets, without those that a later rule overwrites.
// Unless withTimed, it takes only the rules that hold for the whole run, which are all that starting values see.
func (s *Scenario) Definitions(withTimed bool) map[*Symbol]Definition {
	definitions := map[*Symbol]Definition{}
	for _, r := range s.Rules {
		if r.Target == nil || r.Active != nil && !withTimed {
			continue
		}
		d := definitions[r.Target]
		if r.overwrites() {
			d = Definition{Replaced: true}
		}
		d.Rules = append(d.Rules, r)
		definitions[r.Target] = d
	}
	return definitions
}

// overwrites reports whether a rule sets every cell of its target for the whole run, without reading the value before.
func (r *Rule) overwrites() bool {
	return r.Active == nil && r.Syntax.Op == "=" && len(r.Cells) == r.Before.Size && !expr.Reads(r.Before, r.Value.Node)
}

// scenarios checks all rules, and then gives each scenario those that it inherits.
func (c *checker) scenarios(f *syntax.File) {
	base := &Scenario{Name: "base"}
	base.OwnRules = c.rules(f.Rules)
	base.Rules = base.OwnRules
	c.model.Scenarios = []*Scenario{base}
	parents := map[*Scenario][]*syntax.Name{}
	for _, d := range f.Scenarios {
		c.try(func() {
			c.owner = c.scenario(d.Name)
			c.owner.OwnRules = c.rules(d.Rules)
			parents[c.owner] = d.Extends
		})
	}
	c.owner = nil
	for _, s := range c.model.Scenarios[1:] {
		s.Rules = slices.Clone(base.Rules)
		c.try(func() { c.inherit(s, s, parents, map[*Scenario]bool{base: true}) })
		for _, name := range parents[s] {
			s.Extends = append(s.Extends, name.ID)
		}
	}
}

// scenario declares a scenario, with no rules yet.
func (c *checker) scenario(name *syntax.Name) *Scenario {
	if name == nil {
		panic(alreadyReported{})
	}
	other, _ := c.model.Scenario(name.ID) // nil if the name is free
	switch {
	case name.ID == "base":
		panic(syntax.Errorf(name.Pos, "base is the model as written").Hintf("a rule outside any scenario holds in all of them"))
	case name.ID == "all":
		panic(syntax.Errorf(name.Pos, "all means every scenario on the command line").Hintf("choose another name"))
	case other != nil:
		panic(syntax.Errorf(name.Pos, "there is already a scenario %s", name.ID))
	case len(c.model.Scenarios) > MaxScenarios:
		panic(syntax.Errorf(name.Pos, "a model has at most %d scenarios", MaxScenarios).Hintf("sweep varies parameters without scenarios"))
	}
	s := &Scenario{Name: name.ID}
	c.model.Scenarios = append(c.model.Scenarios, s)
	return s
}

// inherit gives heir the rules of s, after those of what s extends. A scenario that is reached
// in two ways counts once. finished has false for the scenarios on the path to s, to detect a cycle.
func (c *checker) inherit(heir, s *Scenario, parents map[*Scenario][]*syntax.Name, finished map[*Scenario]bool) {
	finished[s] = false
	for _, name := range parents[s] {
		parent, err := c.model.Scenario(name.ID)
		done, begun := finished[parent]
		switch {
		case err != nil:
			panic(syntax.Errorf(name.Pos, "%v", err))
		case begun && !done:
			panic(syntax.Errorf(name.Pos, "the scenario %s extends itself", parent.Name))
		case !begun:
			c.inherit(heir, parent, parents, finished)
		}
	}
	heir.Rules = append(heir.Rules, s.OwnRules...)
	finished[s] = true
}

// rules checks rules, and returns those that have no errors.
func (c *checker) rules(written []*syntax.Rule) []*Rule {
	var rules []*Rule
	for _, d := range written {
		r := &Rule{Syntax: d}
		check := c.assignment
		if d.At != nil {
			check = c.move
		}
		if c.try(func() { check(r) }) {
			rules = append(rules, r)
		}
	}
	return rules
}

// target finds the symbol that a rule changes.
func (c *checker) target(name *syntax.Name) *Symbol {
	s := c.model.symbols[name.ID]
	switch {
	case s == nil && (name.ID == "title" || name.ID == "time" || name.ID == "method"):
		panic(syntax.Errorf(name.Pos, "%s takes no =", name.ID))
	case s == nil:
		d := syntax.Errorf(name.Pos, "there is no parameter or let %s for this rule to change", name.ID)
		if nearest, ok := spell.Nearest(name.ID, Names(slices.Concat(c.model.Params, c.model.Lets))); ok {
			panic(d.Hintf("did you mean %s?", nearest))
		}
		panic(d.Hintf("to declare it, write: param %s = …", name.ID))
	case s.Kind == KindState:
		panic(syntax.Errorf(name.Pos, "a rule changes a parameter or a let, but %s is a state", s.Name).
			Hintf("start it from a parameter and change that, or write: at 45: add 10 to %s", s.Name))
	case s.Kind == KindFlow:
		panic(syntax.Errorf(name.Pos, "a rule changes a parameter or a let, but %s is a flow", s.Name).
			Hintf("change a parameter of its rate"))
	}
	c.valueOf(name.Pos, s)
	return s
}

// assignment checks a rule that changes a value.
func (c *checker) assignment(r *Rule) {
	d := r.Syntax
	r.Target = c.target(d.Target)
	selected := c.selection(d.Target, r.Target.Shape, false)
	shape := selected.rest
	what := syntax.Format(d.Target)
	c.countWork(d.Pos, r.Target.Shape.Size())
	r.Cells = selected.cells(shape)
	r.Before = expr.Input(r.Target.Shape.Size(), expr.PerMoment, nil)
	c.tryAll(func() {
		r.Value = c.formulaOfShape(d.Value, scope{context: inRun, rule: r}, shape, what)
	}, func() {
		if d.From != nil {
			r.From = c.ruleTime(d.From, shape, what)
			r.Active = reached(r.From.Node)
		}
		if d.To != nil {
			r.To = c.ruleTime(d.To, shape, what)
			r.Active = expr.And(r.Active, expr.Not(reached(r.To.Node)))
			if backwards := expr.Less(r.To.Node, r.From.Node); backwards.Is(1) {
				panic(syntax.Errorf(d.To.Start(), "this rule ends before it begins").
					Hintf("to gives the time at which it ends, not how long it lasts"))
			}
		}
		if d.When != nil {
			c.trigger(r, shape, what)
		}
	})
}

// ruleTime checks the time of a rule.
func (c *checker) ruleTime(x syntax.Expr, shape Shape, what string) *Formula {
	f := c.formulaOfShape(x, scope{context: inRun}, shape, what)
	c.require(f.Uses, ofStateTimeAndRules, "the time of a rule")
	return f
}

// trigger checks the conditions of a when rule. If they have axes, each cell has a switch of its own.
func (c *checker) trigger(r *Rule, target Shape, what string) {
	var shape Shape
	var formulas []*Formula
	optional := func(x syntax.Expr) *Formula {
		if x == nil {
			return nil
		}
		f := c.formula(x, scope{context: inRun})
		c.conform(x.Start(), f.value(), target, what) // only for its errors
		formulas = append(formulas, f)
		shape = shape.union(f.Shape)
		return f
	}
	c.tryAll(
		func() { r.When = optional(r.Syntax.When) },
		func() { r.Until = optional(r.Syntax.Until) },
		func() { r.For = optional(r.Syntax.For) },
	)
	for _, f := range formulas {
		f.Node = c.broadcastTo(r.Syntax.Pos, f.value(), shape)
		f.Shape = shape
	}
	r.Switch = expr.Input(shape.Size(), expr.PerSegment, r)
	r.Active = c.broadcastTo(r.Syntax.Pos, value{r.Switch, shape}, target)
}

// move checks an at rule.
func (c *checker) move(r *Rule) {
	d := r.Syntax
	transfer, shape := c.transfer(d.Source, d.Target)
	r.Transfer = transfer
	c.tryAll(func() {
		r.At = c.ruleTime(d.At, shape, "this rule")
	}, func() {
		r.Value = c.formulaOfShape(d.Value, scope{context: inRun}, shape, "this rule")
		r.Value.Node = transfer.mask(r.Value.Node)
	})
}
