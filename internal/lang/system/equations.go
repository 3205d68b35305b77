package system

import (
	"slices"
	"sync"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// Equations are the differential equations of a system. The plain ones take
// every flow to get what it asks for. The rationed ones are for the moments
// when that would overdraw a state.
type Equations struct {
	Change *expr.Node // of the Vector, per day
	Rates  Quantities // that the transitions ask for
}

// Rationed are the equations for when a state would be overdrawn.
type Rationed struct {
	Equations
	// NextShare improves on the states' Share; its fixed point overdraws nobody.
	NextShare *expr.Node
}

func (b *builder) equations() {
	b.plainEquations()
	b.system.Rationed = sync.OnceValue(b.rationedEquations)
}

// stateSums holds a value for each state, which is 0 until something is added.
type stateSums map[*State]*expr.Node

func (s stateSums) of(state *State) *expr.Node {
	if s[state] == nil {
		return expr.Fill(0, state.People.Size)
	}
	return s[state]
}

func (s stateSums) add(end End, op func(a, b *expr.Node) *expr.Node, rate *expr.Node) {
	if end.State != nil {
		s[end.State] = op(s.of(end.State), end.scatter(rate))
	}
}

func (b *builder) plainEquations() {
	inFull, regroup := InFull(), expr.Reassociator()
	plain := func(n *expr.Node) *expr.Node { return regroup(inFull(n)) }
	net := stateSums{}
	for _, t := range b.system.Transitions {
		t.Node = plain(t.Node)
		net.add(t.From, expr.Sub, t.Node)
		net.add(t.To, expr.Add, t.Node)
		b.system.Plain.Rates = append(b.system.Plain.Rates, t.Quantity)
	}
	b.system.Plain.Change = b.withTotals(b.system.Each(net.of), plain)
	counts := b.system.Vector()
	b.system.Doubts = expr.Concat(expr.Doubts(b.system.Plain.Rates.Node(), func(input *expr.Node) bool { return slices.Contains(counts, input) })...)
}

// Hazards are, for each state, the plain rates out of its cells for each person there.
func (s *System) Hazards() []*expr.Node {
	out := stateSums{}
	for k, t := range s.Transitions {
		out.add(t.From, expr.Add, s.Plain.Rates[k].Node)
	}
	return s.Each(func(state *State) *expr.Node { return expr.Div(out.of(state), state.People) })
}

func (b *builder) rationedEquations() (r Rationed) {
	in, out := stateSums{}, stateSums{}
	for _, t := range b.system.Transitions {
		out.add(t.From, expr.Add, t.Node)
		in.add(t.To, expr.Add, t.delivered())
		r.Rates = append(r.Rates, t.Quantity)
	}
	r.NextShare = expr.Concat(b.system.Each(func(s *State) *expr.Node {
		available := expr.Max(expr.Add(in.of(s), s.Allowance), expr.Const(0))
		return expr.Select(expr.Less(available, out.of(s)), expr.Div(available, out.of(s)), expr.Const(1))
	})...)
	net := b.system.Each(func(s *State) *expr.Node {
		gone := expr.Mul(out.of(s), s.Share)
		change := expr.Sub(in.of(s), gone)
		// Rounding must leave nothing behind in a cell that gives all it has.
		return expr.Select(expr.Less(expr.Mul(expr.Const(1e-14), gone), expr.Add(change, s.Allowance)), change, expr.Neg(s.Allowance))
	})
	r.Change = b.withTotals(net, func(n *expr.Node) *expr.Node { return n })
	return r
}

func (b *builder) withTotals(change []*expr.Node, rewrite func(*expr.Node) *expr.Node) *expr.Node {
	for _, total := range b.system.Totals {
		change = append(change, rewrite(b.during.resolve(total.Meaning.(model.Total).Flow.Value)))
	}
	return expr.Concat(change...)
}
