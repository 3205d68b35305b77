package model

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/spell"
)

// Scenario is the rules in force together, in the order in which they apply.
type Scenario struct {
	Name    string
	Extends []string
	Own     []*Rule // as written in it; for base, at the top level
	Rules   []*Rule
}

// Rule changes some cells of a value, or with At moves people.
type Rule struct {
	*syntax.Rule
	Value *Formula

	Target *Symbol
	Cells  []int32    // of the target, for each cell of Value
	Before *expr.Node // stands for the target under the rules before this one
	Active *expr.Node // 1 in the cells of Value where the rule is in force; nil if it always is

	From, To         *Formula
	When, Until, For *Formula   // all in the shape of Switch
	Switch           *expr.Node // stands for whether a when rule is on

	At       *Formula
	Transfer Transfer
}

// Formulas lists the formulas that the rule has.
func (r *Rule) Formulas() []*Formula {
	return slices.DeleteFunc([]*Formula{r.Value, r.From, r.To, r.When, r.Until, r.For, r.At}, func(f *Formula) bool { return f == nil })
}

// Definition is what a parameter or a let is in a scenario.
type Definition struct {
	Replaced bool // the first rule leaves nothing of the declared value
	Rules    []*Rule
}

// Definitions sorts the rules by their targets. Starting values see only the
// rules that hold for the whole run, so timed says whether to take the others.
func (s *Scenario) Definitions(timed bool) map[*Symbol]Definition {
	all := map[*Symbol]Definition{}
	for _, r := range s.Rules {
		if r.Target == nil || r.Active != nil && !timed {
			continue
		}
		d := all[r.Target]
		if r.Active == nil && r.Op == "=" && len(r.Cells) == r.Before.Size && !expr.Reads(r.Before, r.Value.Node) {
			d = Definition{Replaced: true}
		}
		d.Rules = append(d.Rules, r)
		all[r.Target] = d
	}
	return all
}

func (c *checker) scenarios(f *syntax.File) {
	base := &Scenario{Name: "base"}
	base.Own = c.rules(f.Rules)
	base.Rules, c.model.Scenarios = base.Own, []*Scenario{base}
	parents := map[*Scenario][]*syntax.Name{}
	for _, d := range f.Scenarios {
		c.try(func() {
			c.owner = c.scenario(d.Name)
			c.owner.Own, parents[c.owner] = c.rules(d.Rules), d.Extends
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

func (c *checker) scenario(name *syntax.Name) *Scenario {
	if name == nil {
		panic(alreadyReported{})
	}
	switch other, _ := c.model.Scenario(name.ID); {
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

// inherit gives heir the rules of s, after those of what s extends. A scenario
// that is reached in two ways counts once.
func (c *checker) inherit(heir, s *Scenario, parents map[*Scenario][]*syntax.Name, finished map[*Scenario]bool) {
	finished[s] = false
	for _, name := range parents[s] {
		parent, err := c.model.Scenario(name.ID)
		switch done, begun := finished[parent]; {
		case err != nil:
			panic(syntax.Errorf(name.Pos, "%v", err))
		case begun && !done:
			panic(syntax.Errorf(name.Pos, "the scenario %s extends itself", parent.Name))
		case !begun:
			c.inherit(heir, parent, parents, finished)
		}
	}
	heir.Rules, finished[s] = append(heir.Rules, s.Own...), true
}

func (c *checker) rules(written []*syntax.Rule) []*Rule {
	var rules []*Rule
	for _, d := range written {
		r, check := &Rule{Rule: d}, c.assignment
		if d.At != nil {
			check = c.move
		}
		if c.try(func() { check(r) }) {
			rules = append(rules, r)
		}
	}
	return rules
}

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
		panic(syntax.Errorf(name.Pos, "a rule changes a parameter or a let, but %s is a flow", s.Name).Hintf("change a parameter of its rate"))
	}
	c.valueOf(name.Pos, s)
	return s
}

func (c *checker) assignment(r *Rule) {
	d := r.Rule
	r.Target = c.target(d.Target)
	selected := c.selection(d.Target, r.Target.Shape, false)
	shape, what := selected.rest, syntax.Format(d.Target)
	c.countWork(d.Pos, r.Target.Shape.Size())
	r.Cells, r.Before = selected.cells(shape), expr.Input(r.Target.Shape.Size(), expr.PerMoment, nil)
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
				panic(syntax.Errorf(d.To.Start(), "this rule ends before it begins").Hintf("to gives the time at which it ends, not how long it lasts"))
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

// trigger checks a when rule. With a condition for each cell, each cell has a switch of its own.
func (c *checker) trigger(r *Rule, target Shape, what string) {
	var shape Shape
	var formulas []*Formula
	check := func(x syntax.Expr, into **Formula) func() {
		return func() {
			if x != nil {
				f := c.formula(x, scope{context: inRun})
				c.conform(x.Start(), value{f.Node, f.Shape}, target, what)
				*into, formulas, shape = f, append(formulas, f), shape.union(f.Shape)
			}
		}
	}
	c.tryAll(check(r.Rule.When, &r.When), check(r.Rule.Until, &r.Until), check(r.Rule.For, &r.For))
	for _, f := range formulas {
		f.Node, f.Shape = c.broadcastTo(r.Pos, value{f.Node, f.Shape}, shape), shape
	}
	r.Switch = expr.Input(shape.Size(), expr.PerSegment, r)
	r.Active = c.broadcastTo(r.Pos, value{r.Switch, shape}, target)
}

func (c *checker) move(r *Rule) {
	d := r.Rule
	transfer, shape := c.transfer(d.Source, d.Target)
	r.Transfer = transfer
	c.tryAll(func() {
		r.At = c.ruleTime(d.At, shape, "this rule")
	}, func() {
		r.Value = c.formulaOfShape(d.Value, scope{context: inRun}, shape, "this rule")
		r.Value.Node = transfer.mask(r.Value.Node)
	})
}
