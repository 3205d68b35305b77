package model

import (
	"github.com/kermack/kermack/internal/expr"
	"github.com/kermack/kermack/internal/syntax"
)

// Probe is the Meaning of an input that stands for one reading of a whole run.
type Probe struct {
	Function string // peak, peak_time, first_time, final or at
	Pos      syntax.Pos
	Of, At   *Formula // in the same shape; At is for at alone
}

func (c *checker) measure(s *Symbol, d *syntax.Declaration) {
	s.Formula = c.derived(s, d, measuring)
	c.demand(s.Formula.Uses, timeless, "a measure")
	s.setShape(s.Formula.Shape)
}

func (c *checker) probe(x *syntax.Call, in scope) value {
	if in.place != measuring && in.place != probing {
		panic(syntax.Errorf(x.Pos, "%s() looks at the whole run, so it belongs in a measure", x.Function))
	}
	p := &Probe{Function: x.Function, Pos: x.Pos}
	c.all(func() {
		p.Of = c.formula(x.Args[0], scope{place: probing, defining: in.defining})
	}, func() {
		if len(x.Args) > 1 {
			p.At = c.formula(x.Args[1], scope{place: measuring, defining: in.defining})
			c.demand(p.At.Uses, timeless, "the time of at()")
		}
	})
	if p.At != nil {
		nodes, shape := c.broadcast(x.Pos, value{p.Of.Node, p.Of.Shape}, value{p.At.Node, p.At.Shape})
		p.Of.Node, p.Of.Shape, p.At.Node, p.At.Shape = nodes[0], shape, nodes[1], shape
	}
	c.charge(x.Pos, p.Of.Node.Size)
	c.Probes = append(c.Probes, p)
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
