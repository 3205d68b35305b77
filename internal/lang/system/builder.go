package system

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

type builder struct {
	system *System
	states map[*model.Symbol]*State
	flows  map[*model.Symbol][]Transition
	// During the run all rules count. Starting values, and the arithmetic of
	// measures, see only those that hold for the whole run.
	during, atStart *resolver
	withoutStops    func(*expr.Node) *expr.Node
}

func newBuilder(s *System) *builder {
	b := &builder{system: s, states: map[*model.Symbol]*State{}, flows: map[*model.Symbol][]Transition{}}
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
	b.during, b.atStart = b.newResolver(true), b.newResolver(false)
	b.withoutStops = expr.Replacer(map[*expr.Node]*expr.Node{model.Since: model.T})
	return b
}

// output settles a formula that is only looked at. It reads knots and rule
// times off the clock, so that looking never adds a stop and changes a run.
func (b *builder) output(f *model.Formula) *expr.Node { return b.withoutStops(b.during.formula(f)) }

// A resolver replaces the symbols in the model's graphs by what they are.
type resolver struct {
	builder     *builder
	definitions map[*model.Symbol]model.Definition
	known       map[*expr.Node]*expr.Node
	resolve     func(*expr.Node) *expr.Node
}

func (b *builder) newResolver(timed bool) *resolver {
	r := &resolver{builder: b, definitions: b.system.Scenario.Definitions(timed), known: map[*expr.Node]*expr.Node{}}
	r.resolve = expr.Rewriter(r.input)
	if b.system.Frozen != nil {
		b.system.freezeSwitches(r.known)
	}
	if !timed || b.system.Frozen != nil {
		start := expr.Const(b.system.Model.Time.Start)
		r.known[model.T], r.known[model.CurveT], r.known[model.Since] = start, start, start
	}
	return r
}

func (r *resolver) formula(f *model.Formula) *expr.Node {
	for _, order := range f.Orders {
		order.Earlier, order.Later = r.resolve(order.Earlier), r.resolve(order.Later)
		r.builder.system.Orders = append(r.builder.system.Orders, order)
	}
	return r.resolve(f.Node)
}

func (r *resolver) input(input *expr.Node) *expr.Node {
	switch meaning := input.Meaning.(type) {
	case *model.Symbol:
		return r.symbol(meaning)
	case model.Total:
		r.builder.system.Totals = append(r.builder.system.Totals, input)
	case *model.Probe:
		r.builder.probe(meaning, input)
	}
	return r.known[input]
}

func (r *resolver) symbol(s *model.Symbol) *expr.Node {
	switch s.Kind {
	case model.KindState:
		return expr.Sum(r.builder.states[s].People, s.Stages, s.Shape.Size())
	case model.KindFlow:
		exit := r.builder.transitions(s)[0]
		return exit.sumOverStages(exit.delivered())
	case model.KindMeasure:
		return r.builder.atStart.formula(s.Formula)
	}
	var value *expr.Node
	switch {
	case r.definitions[s].Replaced:
		value = expr.Fill(0, s.Shape.Size())
	case s.Kind == model.KindParam:
		value = r.builder.param(s)
	default:
		value = r.formula(s.Formula)
	}
	for _, rule := range r.definitions[s].Rules {
		value = r.apply(rule, value)
	}
	for i, target := range r.builder.system.Varied {
		if target.Param == s && target.Relative {
			value = expr.Mul(value, overwrite(expr.Fill(1, value.Size), target.Cells, expr.Const(1), expr.Slice(r.builder.system.Inputs, i, 1)))
		}
	}
	return value
}

func (b *builder) param(s *model.Symbol) *expr.Node {
	value := expr.Const(b.system.Model.Values(s)...)
	for i, target := range b.system.Varied {
		if target.Param == s && !target.Relative {
			value = overwrite(value, target.Cells, expr.Const(1), expr.Slice(b.system.Inputs, i, 1))
		}
	}
	return value
}

func (r *resolver) apply(rule *model.Rule, before *expr.Node) *expr.Node {
	r.known[rule.Before] = before
	value, active := r.formula(rule.Value), expr.Const(1)
	switch rule.Op {
	case "*=":
		value = expr.Mul(expr.Gather(before, rule.Cells), value)
	case "+=":
		value = expr.Add(expr.Gather(before, rule.Cells), value)
	}
	if rule.Active != nil {
		active = r.resolve(rule.Active)
	}
	return overwrite(before, rule.Cells, active, value)
}

// overwrite is whole with values in those of the cells where active holds.
func overwrite(whole *expr.Node, cells []int32, active, values *expr.Node) *expr.Node {
	placed := func(n *expr.Node) *expr.Node { return expr.Scatter(expr.Repeat(n, len(cells)), cells, whole.Size) }
	return expr.Select(placed(active), placed(values), whole)
}

func (b *builder) probe(written *model.Probe, result *expr.Node) {
	if slices.ContainsFunc(b.system.Probes, func(p *Probe) bool { return p.Result == result }) {
		return
	}
	p := &Probe{Probe: written, Result: result, At: expr.Const()}
	p.Of = Quantity{"the argument of", written.Function, written.Pos, written.Of.Shape, b.output(written.Of)}
	if written.At != nil {
		p.At = b.atStart.formula(written.At)
	}
	expr.Walk(func(n *expr.Node) {
		if _, isProbe := n.Meaning.(*model.Probe); isProbe {
			earlier := b.system.Probes[slices.IndexFunc(b.system.Probes, func(p *Probe) bool { return p.Result == n })]
			p.Pass = max(p.Pass, earlier.Pass+1)
		}
	}, p.Of.Node, p.At)
	b.system.Probes = append(b.system.Probes, p)
}
