package system

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

type builder struct {
	*System
	states map[*model.Symbol]*State
	flows  map[*model.Symbol][]Transition
	// During the run all rules count. Starting values, and the arithmetic of
	// measures, see only those that hold for the whole run.
	during, atStart *view
	atAnyTime       func(*expr.Node) *expr.Node
}

func newBuilder(s *System) *builder {
	b := &builder{System: s, states: map[*model.Symbol]*State{}, flows: map[*model.Symbol][]Transition{}}
	for _, symbol := range s.Model.States {
		size := symbol.Shape.Size() * symbol.Stages
		state := &State{
			Symbol: symbol, Offset: s.Cells, Proportional: true,
			People:    expr.Input(size, expr.PerMoment, nil),
			Allowance: expr.Input(size, expr.PerMoment, nil),
			Share:     expr.Input(size, expr.PerMoment, share{}),
		}
		s.States, s.Cells, b.states[symbol] = append(s.States, state), s.Cells+size, state
	}
	b.during, b.atStart = b.newView(true), b.newView(false)
	b.atAnyTime = expr.Replacer(map[*expr.Node]*expr.Node{model.Since: model.T})
	return b
}

// observed settles a formula that is only looked at. It reads knots and rule
// times off the clock, so that looking never adds a stop and changes a run.
func (b *builder) observed(f *model.Formula) *expr.Node { return b.atAnyTime(b.during.formula(f)) }

// A view replaces the symbols in the model's graphs by what they are.
type view struct {
	*builder
	definitions map[*model.Symbol]model.Definition
	known       map[*expr.Node]*expr.Node
	settle      func(*expr.Node) *expr.Node
}

func (b *builder) newView(timed bool) *view {
	v := &view{builder: b, definitions: b.Scenario.Definitions(timed), known: map[*expr.Node]*expr.Node{}}
	v.settle = expr.Rewriter(v.input)
	if b.Frozen != nil {
		b.freezeSwitches(v.known)
	}
	if !timed || b.Frozen != nil {
		start := expr.Const(b.Model.Time.Start)
		v.known[model.T], v.known[model.CurveT], v.known[model.Since] = start, start, start
	}
	return v
}

func (v *view) formula(f *model.Formula) *expr.Node {
	for _, order := range f.Orders {
		order.Earlier, order.Later = v.settle(order.Earlier), v.settle(order.Later)
		v.Orders = append(v.Orders, order)
	}
	return v.settle(f.Node)
}

func (v *view) input(input *expr.Node) *expr.Node {
	switch meaning := input.Meaning.(type) {
	case *model.Symbol:
		return v.symbol(meaning)
	case model.Total:
		v.Totals = append(v.Totals, input)
	case *model.Probe:
		v.probe(meaning, input)
	}
	return v.known[input]
}

func (v *view) symbol(s *model.Symbol) *expr.Node {
	switch s.Kind {
	case model.KindState:
		return expr.Sum(v.states[s].People, s.Stages, s.Shape.Size())
	case model.KindFlow:
		exit := v.transitions(s)[0]
		return exit.counted(exit.delivered())
	case model.KindMeasure:
		return v.atStart.formula(s.Formula)
	}
	var value *expr.Node
	switch {
	case v.definitions[s].Replaced:
		value = expr.Fill(0, s.Shape.Size())
	case s.Kind == model.KindParam:
		value = v.param(s)
	default:
		value = v.formula(s.Formula)
	}
	for _, rule := range v.definitions[s].Rules {
		value = v.apply(rule, value)
	}
	for i, target := range v.Varied {
		if target.Param == s && target.Relative {
			value = expr.Mul(value, patched(expr.Fill(1, value.Size), target.Cells, expr.Const(1), expr.Slice(v.Inputs, i, 1)))
		}
	}
	return value
}

func (b *builder) param(s *model.Symbol) *expr.Node {
	value := expr.Const(b.Model.Values(s)...)
	for i, target := range b.Varied {
		if target.Param == s && !target.Relative {
			value = patched(value, target.Cells, expr.Const(1), expr.Slice(b.Inputs, i, 1))
		}
	}
	return value
}

func (v *view) apply(rule *model.Rule, before *expr.Node) *expr.Node {
	v.known[rule.Before] = before
	value, active := v.formula(rule.Value), expr.Const(1)
	switch rule.Op {
	case "*=":
		value = expr.Mul(expr.Gather(before, rule.Cells), value)
	case "+=":
		value = expr.Add(expr.Gather(before, rule.Cells), value)
	}
	if rule.Active != nil {
		active = v.settle(rule.Active)
	}
	return patched(before, rule.Cells, active, value)
}

// patched is whole with values in those of the cells where active holds.
func patched(whole *expr.Node, cells []int32, active, values *expr.Node) *expr.Node {
	placed := func(n *expr.Node) *expr.Node { return expr.Scatter(expr.Repeat(n, len(cells)), cells, whole.Size) }
	return expr.Select(placed(active), placed(values), whole)
}

func (b *builder) probe(written *model.Probe, result *expr.Node) {
	if slices.ContainsFunc(b.Probes, func(p *Probe) bool { return p.Result == result }) {
		return
	}
	p := &Probe{Probe: written, Result: result, At: expr.Const()}
	p.Of = Quantity{"the argument of", written.Function, written.Pos, written.Of.Shape, b.observed(written.Of)}
	if written.At != nil {
		p.At = b.atStart.formula(written.At)
	}
	expr.Walk(func(n *expr.Node) {
		if _, isProbe := n.Meaning.(*model.Probe); isProbe {
			earlier := b.Probes[slices.IndexFunc(b.Probes, func(p *Probe) bool { return p.Result == n })]
			p.Pass = max(p.Pass, earlier.Pass+1)
		}
	}, p.Of.Node, p.At)
	b.Probes = append(b.Probes, p)
}
