package model

import (
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// curve is linear() or steps(). Between two knots it is level + slope × (t − origin),
// and the three change only at knots, where the solver stops.
func (c *checker) curve(x *syntax.Call, in scope) value {
	if in.context == inConstant {
		panic(syntax.Errorf(x.Pos, "this must be a plain number, but a curve changes with time").Hintf("declare it with let"))
	}
	in.use(x.Pos, nil, Since)
	if _, fromFile := x.Args[0].(*syntax.String); fromFile {
		return value{node: c.curveFromFile(x)}
	}
	var times, levels []syntax.Expr
	for _, arg := range x.Args {
		knot, ok := arg.(*syntax.Binary)
		if !ok || knot.Op != ":" {
			panic(callError(x, arg.Start(), "takes knots of the form time: value"))
		}
		times, levels = append(times, knot.X), append(levels, knot.Y)
	}
	first := len(in.formula.Uses)
	values := c.values(in, times...)
	c.require(in.formula.Uses[first:], ofStateTimeAndRules, "the time of a knot")
	nodes, shape := c.broadcast(x.Pos, append(values, c.values(in, levels...)...)...)
	knots, heights := nodes[:len(times)], nodes[len(times):]

	level, slope, origin := heights[0], expr.Const(0), knots[0]
	for i, knot := range knots {
		c.countWork(x.Pos, knot.Size)
		onward := expr.Const(0)
		if i+1 < len(knots) {
			in.formula.Orders = append(in.formula.Orders, Order{times[i+1].Start(), knot, knots[i+1]})
			if backwards := expr.Less(knots[i+1], knot); backwards.IsConst() && !backwards.Is(0) {
				panic(syntax.Errorf(times[i+1].Start(), "this knot comes before the one on its left").Hintf("write the knots in order of time"))
			}
			onward = expr.Div(expr.Sub(heights[i+1], heights[i]), expr.Sub(knots[i+1], knot))
		}
		passed := reached(knot)
		level, slope, origin = expr.Select(passed, heights[i], level), expr.Select(passed, onward, slope), expr.Select(passed, knot, origin)
	}
	return value{curveSegment(x, level, slope, origin), shape}
}

// reached is 1 from the given time on.
func reached(time *expr.Node) *expr.Node { return expr.Map(expr.OpLessEqual, time, Since) }

func curveSegment(x *syntax.Call, level, slope, origin *expr.Node) *expr.Node {
	if x.Function == "steps" {
		return level
	}
	return expr.Add(level, expr.Mul(slope, expr.Sub(CurveT, origin)))
}

func (c *checker) curveFromFile(x *syntax.Call) *expr.Node {
	knots, heights := c.knots(x)
	slopes := make([]float64, len(knots)+1)
	for i := 1; i < len(knots); i++ {
		slopes[i] = (heights[i] - heights[i-1]) / (knots[i] - knots[i-1])
	}
	flatBefore := func(values []float64) *expr.Node {
		return expr.Lookup(Since, knots, append([]float64{values[0]}, values...))
	}
	return curveSegment(x, flatBefore(heights), expr.Lookup(Since, knots, slopes), flatBefore(knots))
}
