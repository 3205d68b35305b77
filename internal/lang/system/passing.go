package system

import (
	"math"

	"github.com/kermack/kermack/internal/lang/expr"
)

// withPassing rewrites a rule's condition so that a == b also holds at the moment when a passes b, which a solver would
// otherwise never see. The side that a was last on is remembered by a trigger with no rule.
func (b *builder) withPassing(condition *expr.Node) *expr.Node {
	rewritten := map[*expr.Node]*expr.Node{}
	expr.Walk(func(n *expr.Node) {
		args := make([]*expr.Node, len(n.Args))
		for i, arg := range n.Args {
			args[i] = rewritten[arg]
		}
		rewritten[n] = n.WithArgs(args...)
		if n.IsComparison() && n.Op == expr.OpEqual && n.Pace == expr.PerMoment {
			rewritten[n] = expr.Or(rewritten[n], b.hasPassed(args[0], args[1]))
		}
	}, condition)
	return rewritten[condition]
}

// hasPassed is 1 where x has gone from one side of y to the other, since the triggers were last looked at.
func (b *builder) hasPassed(x, y *expr.Node) *expr.Node {
	sign := expr.Sub(expr.Less(y, x), expr.Less(x, y))
	side := b.remember(sign, func(side *expr.Node) *expr.Node { return expr.Mul(side, expr.Sub(y, x)) })
	return expr.Less(expr.Mul(side, expr.Sub(b.withoutJumps(x), b.withoutJumps(y))), expr.Const(0))
}

// withoutJumps holds the parts of a formula that jump at their remembered values. So the day of the week does not pass 3 on its way
// from 7 back to 0. The floor of a whole operand is not held, since it passes a value when its argument does.
func (b *builder) withoutJumps(operand *expr.Node) *expr.Node {
	isFloor := func(n *expr.Node) bool { return n.Kind == expr.KindMap && n.Op == expr.OpFloor }
	held := map[*expr.Node]*expr.Node{}
	var hold func(*expr.Node) *expr.Node
	hold = func(n *expr.Node) *expr.Node {
		switch {
		case held[n] != nil:
		case n.Pace < expr.PerSegment:
			return n
		case n.Pace == expr.PerSegment || n.IsComparison() || isFloor(n) && n != operand:
			held[n] = b.remember(n, func(*expr.Node) *expr.Node { return expr.Fill(-1, n.Size) })
		default:
			args := make([]*expr.Node, len(n.Args))
			for i, arg := range n.Args {
				args[i] = hold(arg)
			}
			held[n] = n.WithArgs(args...)
		}
		return held[n]
	}
	return hold(operand)
}

// remember adds a trigger that is due whenever a value changes. It returns the input for the value as it was.
func (b *builder) remember(value *expr.Node, margin func(last *expr.Node) *expr.Node) (last *expr.Node) {
	last = expr.Input(value.Size, expr.PerSegment, nil)
	schedule := &b.system.Schedule
	schedule.Triggers = append(schedule.Triggers, Trigger{
		Switch:   last,
		Flip:     Quantity{Node: expr.Not(expr.Map(expr.OpEqual, value, last))},
		Next:     value,
		Margin:   margin(last),
		Duration: expr.Fill(math.Inf(1), value.Size),
	})
	return last
}
