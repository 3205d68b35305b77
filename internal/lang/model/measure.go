package model

import (
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// Probe is the Meaning of an input that stands for one reading of a whole run.
type Probe struct {
	Function string // peak, peak_time, first_time, final or at
	Pos      syntax.Pos
	Of, At   *Formula // in the same shape; At is for at alone
}

func (c *checker) measure(s *Symbol, d *syntax.Declaration) {
	s.Formula = c.derived(s, d, inMeasure)
	c.require(s.Formula.Uses, ofStateAndTime, "a measure")
	s.setShape(s.Formula.Shape)
}

func (c *checker) probe(x *syntax.Call, in scope) value {
	if in.context != inMeasure && in.context != inProbe {
		panic(syntax.Errorf(x.Pos, "%s() looks at the whole run, so it belongs in a measure", x.Function))
	}
	p := &Probe{Function: x.Function, Pos: x.Pos}
	c.tryAll(func() {
		p.Of = c.formula(x.Args[0], scope{context: inProbe, defining: in.defining})
	}, func() {
		if len(x.Args) > 1 {
			p.At = c.formula(x.Args[1], scope{context: inMeasure, defining: in.defining})
			c.require(p.At.Uses, ofStateAndTime, "the time of at()")
		}
	})
	if p.At != nil {
		nodes, shape := c.broadcast(x.Pos, value{p.Of.Node, p.Of.Shape}, value{p.At.Node, p.At.Shape})
		p.Of.Node, p.Of.Shape, p.At.Node, p.At.Shape = nodes[0], shape, nodes[1], shape
	}
	c.countWork(x.Pos, p.Of.Node.Size)
	c.model.Probes = append(c.model.Probes, p)
	return value{expr.Input(p.Of.Node.Size, expr.PerRun, p), p.Of.Shape}
}

// IsTime reports whether a measure is a moment, for people to see as a date.
func (s *Symbol) IsTime() bool {
	if s.Formula == nil {
		return false
	}
	p, ok := s.Formula.Node.Meaning.(*Probe)
	return ok && (p.Function == "peak_time" || p.Function == "first_time")
}

// Probes lists the readings of a run that a formula rests on, itself or through measures.
func (f *Formula) Probes() (all []*Probe) {
	for nodes := []*expr.Node{f.Node}; len(nodes) > 0; nodes = nodes[1:] {
		expr.Walk(func(n *expr.Node) {
			other, _ := n.Meaning.(*Symbol)
			p, _ := n.Meaning.(*Probe)
			switch {
			case other != nil && other.Kind == KindMeasure:
				nodes = append(nodes, other.Formula.Node)
			case p != nil && !slices.Contains(all, p):
				all = append(all, p)
				if p.At != nil {
					nodes = append(nodes, p.At.Node)
				}
			}
		}, nodes[0])
	}
	return all
}

// Reads reports whether a measure rests on a probe by one of these functions.
func (s *Symbol) Reads(functions ...string) bool {
	return slices.ContainsFunc(s.Formula.Probes(), func(p *Probe) bool { return slices.Contains(functions, p.Function) })
}

// Single refuses a measure that has several cells.
func (s *Symbol) Single() error {
	if s.Shape.Size() == 1 {
		return nil
	}
	return fmt.Errorf("%s has a value for each %s: select a label, or add them up with sum()", s.Name, s.Shape[0].Name)
}

// Sides returns the two sides of a measure that is a comparison, as measures.
func (m *Model) Sides(comparison *Symbol) []*Symbol {
	x, ok := comparison.Formula.Syntax.(*syntax.Binary)
	if !ok || !comparison.Formula.Node.IsComparison() {
		return nil
	}
	sides, _ := m.Measure("", syntax.Format(x.X)+", "+syntax.Format(x.Y)) // they have been checked once
	return sides
}
