package system

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// Schedule is everything that happens at particular moments.
type Schedule struct {
	// Stops are the knots and rule times. Kinks are the times that formulas
	// single out, as in t > 30 or min(t, 59).
	Stops, Kinks *expr.Node
	// MayPulse says that the rates could change and change back within a long
	// step: they are formulas in t, or have corners.
	MayPulse bool
	// Crossings watch the comparisons within the rates. They have no rule, and only end a step.
	Crossings []Trigger

	Windows  []Window
	Triggers []Trigger
	Moves    []Move
}

// Window is a from rule.
type Window struct {
	Rule     *model.Rule
	From, To *expr.Node
}

// Trigger is a when rule, with a switch in each cell of its condition.
type Trigger struct {
	Rule     *model.Rule
	Switch   *expr.Node
	Flip     Quantity   // not 0 where the switch should change
	Margin   *expr.Node // of Flip
	Duration *expr.Node // infinite unless the rule has a for
}

// Move is an at rule.
type Move struct {
	Rule     *model.Rule
	At       *expr.Node
	Amount   Quantity
	From, To End
}

func (b *builder) schedule() {
	or := func(f *model.Formula, otherwise float64, size int) *expr.Node {
		if f == nil {
			return expr.Fill(otherwise, size)
		}
		return b.during.formula(f)
	}
	for _, r := range b.system.Scenario.Rules {
		switch {
		case r.From != nil:
			b.system.Windows = append(b.system.Windows, Window{r, b.during.formula(r.From), or(r.To, math.Inf(1), len(r.Cells))})
		case r.When != nil:
			on, off := b.during.formula(r.When), or(r.Until, 0, r.Switch.Size)
			b.system.Triggers = append(b.system.Triggers, Trigger{
				Rule:     r,
				Switch:   r.Switch,
				Flip:     Quantity{"the condition of this", "rule", r.Pos, r.When.Shape, expr.Select(r.Switch, off, expr.And(expr.Not(off), on))},
				Margin:   expr.Select(r.Switch, expr.Margin(off), expr.Min(expr.Neg(expr.Margin(off)), expr.Margin(on))),
				Duration: or(r.For, math.Inf(1), r.Switch.Size),
			})
		case r.At != nil:
			b.move(r)
		}
	}
}

func (b *builder) move(r *model.Rule) {
	amount := b.during.formula(r.Value)
	if r.Transfer.From.State != nil {
		amount = b.splitByOccupancy(amount, r.Transfer.From)
	}
	m := Move{Rule: r, Amount: Quantity{"the amount of this", "rule", r.Rule.Value.Start(), r.Value.Shape, amount}}
	m.At = tile(b.during.formula(r.At), amount.Size/r.Value.Node.Size)
	m.From, m.To = b.ends(r.Transfer)
	b.system.Moves = append(b.system.Moves, m)
}

// findStops reads the stops off the graphs that drive a run.
func (s *System) findStops() {
	roots := []*expr.Node{s.Plain.Change}
	var stops, kinks []*expr.Node
	for _, t := range s.Triggers {
		roots = append(roots, t.Flip.Node, t.Duration)
	}
	for _, m := range s.Moves {
		roots, stops = append(roots, m.Amount.Node), append(stops, m.At)
	}
	readsTime := expr.Reads(model.T, roots...)
	s.MayPulse = readsTime
	atZero := expr.Replacer(map[*expr.Node]*expr.Node{model.T: expr.Const(0)})
	slope := expr.Differentiator(map[*expr.Node]*expr.Node{model.T: expr.Const(1)})
	expr.Walk(func(n *expr.Node) {
		switch {
		case n.Kind == expr.KindLookup:
			stops = append(stops, expr.Const(n.Knots...))
		case n.IsComparison() && isSince(n.Args[1]) && n.Args[0].Pace <= expr.PerRun:
			stops = append(stops, n.Args[0])
		case readsTime && n.Pace == expr.PerMoment && n.Kind == expr.KindMap && slices.Contains(nonSmoothOps, n.Op):
			gap := n.Args[0]
			if len(n.Args) > 1 {
				gap = expr.Sub(gap, n.Args[1])
			}
			if start := atZero(gap); start.Pace <= expr.PerRun && slope(gap).Pace <= expr.PerRun {
				kinks = append(kinks, expr.Neg(expr.Div(start, slope(gap))))
			}
		}
	}, roots...)
	s.Stops, s.Kinks = expr.Concat(stops...), expr.Concat(kinks...)
}

func (s *System) findCrossings() {
	expr.Walk(func(n *expr.Node) {
		if n.Pace < expr.PerMoment || n.Kind != expr.KindMap {
			return
		}
		s.MayPulse = s.MayPulse || slices.Contains(nonSmoothOps, n.Op) || n.Op == expr.OpFloor
		if n.IsComparison() && n.Op != expr.OpEqual {
			held, margin := expr.Input(n.Size, expr.PerSegment, nil), expr.Margin(n)
			s.Crossings = append(s.Crossings, Trigger{
				Switch: held, Flip: Quantity{Node: expr.Sub(n, held)},
				Margin: expr.Select(held, expr.Neg(margin), margin), Duration: expr.Fill(math.Inf(1), n.Size),
			})
		}
	}, s.Plain.Change)
}

var nonSmoothOps = []expr.Op{expr.OpLess, expr.OpLessEqual, expr.OpEqual, expr.OpMin, expr.OpMax, expr.OpAbs}

func isSince(n *expr.Node) bool {
	return n == model.Since || n.Kind == expr.KindGather && n.Args[0] == model.Since
}
