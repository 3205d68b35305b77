package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/lang/syntax"
)

// Rules can make a value depend on anything, so cycles, and what may depend
// on what, are checked for each scenario.

// A independence says what a formula must do without.
type independence int

const (
	ofState             independence = iota // a starting value
	ofStateAndTime                          // nor time: the arithmetic of a measure
	ofStateTimeAndRules                     // nor a timed rule: a time to stop at
)

type requirement struct {
	uses         []Use
	independence independence
	what         string
	owner        *Scenario // that has the rule which it stands in, or nil
}

func (c *checker) require(uses []Use, s independence, what string) {
	if len(uses) > 0 {
		c.requirements = append(c.requirements, requirement{uses, s, what, c.owner})
	}
}

// dependencies names one thing of each kind that a value depends on, or is empty.
type dependencies struct{ state, time string }

func (n dependencies) merge(other dependencies) dependencies {
	return dependencies{cmp.Or(n.state, other.state), cmp.Or(n.time, other.time)}
}

type tracer struct {
	definitions map[*Symbol]Definition
	done        map[*Symbol]dependencies
	path        []*Symbol
	report      func(*syntax.Diagnostic)
}

func (t *tracer) use(u Use) dependencies {
	s := u.Symbol
	switch {
	case s == nil:
		return dependencies{time: "time"}
	case s.Kind == KindMeasure:
		return dependencies{}
	case s.Kind == KindState || u.Input == s.Total || u.Input == s.New:
		return dependencies{state: s.String()}
	case u.Input != s.Value: // the target of a rule, in that rule's value
		return dependencies{}
	}
	n, done := t.done[s]
	if done {
		return n
	}
	if at := slices.Index(t.path, s); at >= 0 {
		t.report(cycle(u.Pos, t.path[at:]))
		return n
	}
	t.path = append(t.path, s)
	if s.Kind == KindFlow {
		n.state = s.String()
	}
	if !t.definitions[s].Replaced {
		n = n.merge(t.formula(s.Formula))
	}
	for _, r := range t.definitions[s].Rules {
		n = n.merge(t.formula(r.Value))
		if r.Active != nil {
			n = n.merge(dependencies{time: "the rule " + r.Text})
		}
	}
	t.path, t.done[s] = t.path[:len(t.path)-1], n
	return n
}

func (t *tracer) formula(f *Formula) (n dependencies) {
	if f != nil {
		for _, u := range f.Uses {
			n = n.merge(t.use(u))
		}
	}
	return n
}

func cycle(pos syntax.Pos, path []*Symbol) *syntax.Diagnostic {
	names := append(Names(path), path[0].Name)
	if len(names) > 8 {
		names = slices.Replace(names, 4, len(names)-2, "…")
	}
	return syntax.Errorf(pos, "%s depends on itself, in a cycle: %s", path[0].Name, strings.Join(names, " needs "))
}

func (c *checker) checkDependencies(s *Scenario) {
	report := func(d *syntax.Diagnostic) {
		if !slices.ContainsFunc(c.errors, func(other *syntax.Diagnostic) bool { return other.Pos == d.Pos }) {
			if s != c.model.Scenarios[0] {
				d.Message += ", in the scenario " + s.Name
			}
			c.report(d)
		}
	}
	during := &tracer{definitions: s.Definitions(true), done: map[*Symbol]dependencies{}, report: report}
	atStart := &tracer{definitions: s.Definitions(false), done: map[*Symbol]dependencies{}, report: report}
	for _, symbol := range slices.Concat(c.model.Params, c.model.Lets, c.model.Flows) {
		if symbol.Value != nil {
			during.use(Use{symbol.Pos, symbol, symbol.Value})
		}
	}
	for _, d := range c.requirements {
		if d.owner != nil && (len(d.owner.Own) == 0 || !slices.Contains(s.Rules, d.owner.Own[0])) {
			continue
		}
		trace := atStart
		if d.independence == ofStateTimeAndRules {
			trace = during
		}
		for _, u := range d.uses {
			n := trace.use(u)
			if d.independence == ofState {
				n.time = ""
			}
			if need := cmp.Or(n.state, n.time); need != "" {
				report(d.violation(u, need))
			}
		}
	}
}

func (d requirement) violation(u Use, need string) *syntax.Diagnostic {
	fault := syntax.Errorf(u.Pos, "%s cannot depend on %s", d.what, need)
	if u.Symbol != nil && u.Symbol.String() != need {
		fault.Message += ", as " + u.Symbol.Name + " does"
	}
	switch d.independence {
	case ofState:
		return fault.Hintf("give the number a param of its own, and use that in both places")
	case ofStateAndTime:
		return fault.Hintf("it is one number for the whole run: say when, with final(x), peak(x) or at(x, 120)")
	}
	return fault.Hintf("it must be known before the run; a when rule can wait for a condition")
}
