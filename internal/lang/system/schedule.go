package system

import (
	"math"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// Schedule is everything that happens at particular times.
type Schedule struct {
	// Stops are the times of knots and rules, at which every method must end a step.
	Stops *expr.Node
	// Kinks are the times at which a formula in t has a corner or a jump, as t > 30 and
	// min(t, 59) do. An adaptive method stops at them too.
	Kinks *expr.Node
	// Forcing is the parts of the rates and of the rules' conditions that depend on time, but not on the state.
	// Each has the name and the place of the first flow or rule that reads it.
	Forcing Quantities
	// NeedsStepLimit says that a function of the state could rise and fall within a long step, unseen by its error estimate.
	NeedsStepLimit bool
	// Crossings are the inequalities on the state within the rates. Only a switched system has them.
	Crossings []Crossing

	Windows  []Window
	Triggers []Trigger
	Moves    []Move
}

// Window is a from rule, which is in force for From <= t < To.
type Window struct {
	Rule     *model.Rule
	From, To *expr.Node // To is infinite if the rule has no end
}

// Trigger is a when rule, with a switch in each cell of its condition. One with no Rule only keeps a value up to date in its Switch.
type Trigger struct {
	Rule     *model.Rule
	Switch   *expr.Node // the input that is 1 while the rule is on
	Flip     Quantity   // not 0 where the switch should change
	Next     *expr.Node // what it should change to
	Margin   *expr.Node // the event function of Flip, whose root is the time of the change
	Duration *expr.Node // infinite unless the rule has a for

	When, Until   *expr.Node // the rule's conditions
	EndsInPassing bool       // Until has an == that may hold only for a moment
}

// rewritten returns the trigger with each of its graphs rewritten.
func (t Trigger) rewritten(rewrite func(*expr.Node) *expr.Node) Trigger {
	for _, graph := range []**expr.Node{&t.Flip.Node, &t.Next, &t.Margin, &t.Duration, &t.When, &t.Until} {
		if *graph != nil {
			*graph = rewrite(*graph)
		}
	}
	return t
}

// Move is an at rule, which moves an amount of people at an instant. All its graphs and ends have the same size.
type Move struct {
	Rule     *model.Rule
	At       *expr.Node
	Amount   Quantity
	From, To End
	IsShare  bool // the amount is a share of its source, and so a chance for each person there
}

// schedule enters the timed rules of the scenario in the Schedule.
func (b *builder) schedule() {
	s := b.system
	for _, r := range s.Request.Scenario.Rules {
		switch {
		case r.From != nil:
			s.Schedule.Windows = append(s.Schedule.Windows, b.window(r))
		case r.When != nil:
			trigger := b.trigger(r) // which may add triggers of its own
			s.Schedule.Triggers = append(s.Schedule.Triggers, trigger)
		case r.At != nil:
			s.Schedule.Moves = append(s.Schedule.Moves, b.move(r))
		}
	}
}

// optional resolves a part of a rule, or gives size cells of otherwise if the rule lacks it.
func (b *builder) optional(f *model.Formula, otherwise float64, size int) *expr.Node {
	if f == nil {
		return expr.Fill(otherwise, size)
	}
	return b.during.formula(f)
}

func (b *builder) window(r *model.Rule) Window {
	return Window{Rule: r, From: b.during.formula(r.From), To: b.optional(r.To, math.Inf(1), len(r.Cells))}
}

// trigger builds a when rule. Where both of its conditions hold, until wins.
func (b *builder) trigger(r *model.Rule) Trigger {
	when := b.withPassing(b.switcher.condition(b.during.formula(r.When)))
	writtenUntil := b.switcher.condition(b.optional(r.Until, 0, r.Switch.Size))
	until := b.withPassing(writtenUntil)
	flip := expr.Select(r.Switch, until, expr.And(expr.Not(until), when))
	return Trigger{
		Rule:     r,
		Switch:   r.Switch,
		Flip:     Quantity{What: "the condition of this", Name: "rule", Pos: r.Syntax.Pos, Shape: r.When.Shape, Node: flip},
		Next:     expr.Not(r.Switch),
		Margin:   expr.Select(r.Switch, expr.Margin(until), expr.Min(expr.Neg(expr.Margin(until)), expr.Margin(when))),
		Duration: b.switcher.value(b.optional(r.For, math.Inf(1), r.Switch.Size)),

		When:          when,
		Until:         until,
		EndsInPassing: until != writtenUntil,
	}
}

func (b *builder) move(r *model.Rule) Move {
	amount := b.during.formula(r.Value)
	isShare := false
	if r.Transfer.From.State != nil {
		isShare = b.isShare(amount, r.Transfer.From)
		amount = b.splitByOccupancy(amount, r.Transfer.From)
	}
	stages := amount.Size / r.Value.Node.Size
	from, to := b.ends(r.Transfer)
	return Move{
		Rule:    r,
		At:      tile(b.during.formula(r.At), stages),
		Amount:  Quantity{What: "the amount of this", Name: "rule", Pos: r.Value.Syntax.Start(), Shape: r.Value.Shape, Node: amount},
		From:    from,
		To:      to,
		IsShare: isShare,
	}
}

// isShare reports whether an amount has its source as a factor, and is not
// divided by it too: 100 * S / sum(S) is a fixed number that is dealt out among groups.
func (b *builder) isShare(amount *expr.Node, source model.End) bool {
	people := b.states[source.State].People
	cancels := false
	expr.Walk(func(n *expr.Node) {
		cancels = cancels || n.IsDivision() && expr.Vanishes(n.Args[1], people)
	}, amount)
	return !cancels && b.splitByFactor(amount, source) != nil
}

// findStops finds the stops and the kinks in the graphs that drive a run.
func (s *System) findStops() {
	roots := []*expr.Node{s.Plain.RHS}
	var stops, kinks []*expr.Node
	for _, t := range s.Schedule.Triggers {
		roots = append(roots, t.Flip.Node, t.Duration)
	}
	for _, m := range s.Schedule.Moves {
		roots = append(roots, m.Amount.Node)
		stops = append(stops, m.At)
	}
	readsTime := expr.Reads(model.T, roots...)
	atTimeZero := expr.Replacer(map[*expr.Node]*expr.Node{model.T: expr.Const(0)})
	timeDerivative := expr.Differentiator(map[*expr.Node]*expr.Node{model.T: expr.Const(1)})
	expr.Walk(func(n *expr.Node) {
		switch {
		case n.Kind == expr.KindLookup:
			stops = append(stops, expr.Const(n.Knots...))
		case n.IsComparison() && isSegmentStart(n.Args[1]) && n.Args[0].Pace <= expr.PerRun:
			stops = append(stops, n.Args[0])
		case readsTime && n.Pace == expr.PerMoment && hasKink(n):
			// The kink is where gap is 0. That is known before the run if gap = intercept + slope × t.
			gap := n.Args[0]
			if len(n.Args) > 1 {
				gap = expr.Sub(gap, n.Args[1])
			}
			intercept := atTimeZero(gap)
			if intercept.Pace > expr.PerRun {
				return
			}
			if slope := timeDerivative(gap); slope.Pace <= expr.PerRun {
				kinks = append(kinks, expr.Neg(expr.Div(intercept, slope)))
			}
		}
	}, roots...)
	s.Schedule.Stops = expr.Concat(stops...)
	s.Schedule.Kinks = expr.Concat(kinks...)
}

// hasKink reports whether n has a corner or a jump where its two arguments are equal, or its only one is 0.
func hasKink(n *expr.Node) bool {
	return n.IsComparison() || n.Kind == expr.KindMap && (n.Op == expr.OpMin || n.Op == expr.OpMax || n.Op == expr.OpAbs)
}

// isSegmentStart reports whether n is the start of the segment, perhaps broadcast.
func isSegmentStart(n *expr.Node) bool {
	return n == model.SegmentStart || n.Kind == expr.KindGather && n.Args[0] == model.SegmentStart
}
