package expr

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/syntax"
)

// Map applies op cell by cell. An argument of one cell is broadcast.
func Map(op Op, args ...*Node) *Node { return MapAt(syntax.Pos{}, op, args...) }

// MapAt is Map for an operation that is written in the model at pos.
func MapAt(pos syntax.Pos, op Op, args ...*Node) *Node {
	size := 1
	for _, arg := range args {
		if arg.Size != 1 {
			size = arg.Size
		}
	}
	args = slices.Clone(args)
	for i, arg := range args {
		args[i] = Repeat(arg, size)
	}
	if simpler := simplify(pos, op, args); simpler != nil {
		return simpler
	}
	return fold(&Node{Kind: KindMap, Op: op, Size: size, Args: args, Pos: pos})
}

// simplify applies the algebraic identities that hold for infinities and NaN too, which x * 0 = 0 does not.
// It returns nil if none applies.
func simplify(pos syntax.Pos, op Op, args []*Node) *Node {
	a, b := args[0], args[min(1, len(args)-1)]
	switch {
	case (op == OpAdd || op == OpSub) && b.Is(0),
		(op == OpMul || op == OpDiv || op == OpPow) && b.Is(1):
		return a
	case op == OpAdd && a.Is(0), op == OpMul && a.Is(1), op == OpSelect && a.Is(1):
		return b
	case op == OpSelect && a.Is(0):
		return args[2]
	case op == OpPow && b.Is(2):
		return MapAt(pos, OpMul, a, a)
	}
	return nil
}

// Add is a + b.
func Add(a, b *Node) *Node { return Map(OpAdd, a, b) }

// Sub is a - b.
func Sub(a, b *Node) *Node { return Map(OpSub, a, b) }

// Mul is a * b.
func Mul(a, b *Node) *Node { return Map(OpMul, a, b) }

// Div is a / b, where 0/0 is 0.
func Div(a, b *Node) *Node { return Map(OpDiv, a, b) }

// Neg is -x.
func Neg(x *Node) *Node { return Sub(Const(0), x) }

// Min is the lesser of a and b.
func Min(a, b *Node) *Node { return Map(OpMin, a, b) }

// Max is the greater of a and b.
func Max(a, b *Node) *Node { return Map(OpMax, a, b) }

// Less is 1 where a < b, else 0.
func Less(a, b *Node) *Node { return Map(OpLess, a, b) }

// Select is yes where condition is not 0, else no.
func Select(condition, yes, no *Node) *Node { return Map(OpSelect, condition, yes, no) }

// Not is 1 where x is 0, else 0.
func Not(x *Node) *Node { return Select(x, Const(0), Const(1)) }

// And is 1 where neither is 0. Where a is 0, b does not matter, and may be undefined.
func And(a, b *Node) *Node { return Select(a, Indicator(b), Const(0)) }

// Or is 1 where either is not 0. Where a is not 0, b does not matter.
func Or(a, b *Node) *Node { return Select(a, Const(1), Indicator(b)) }

// Indicator is the indicator of x: 1 where x is not 0, else 0.
func Indicator(x *Node) *Node {
	if x.IsComparison() {
		return x
	}
	return Select(x, Const(1), Const(0))
}

// IsComparison reports whether n compares its two arguments.
func (n *Node) IsComparison() bool {
	return n.isMap(OpLess) || n.isMap(OpLessEqual) || n.isMap(OpEqual)
}

// IsInequality reports whether n is a comparison other than ==.
func (n *Node) IsInequality() bool { return n.isMap(OpLess) || n.isMap(OpLessEqual) }

// IsIndicator reports whether n, by its form, is always 0 or 1.
func (n *Node) IsIndicator() bool {
	if n.IsComparison() || n.Is(0) || n.Is(1) {
		return true
	}
	return n.isMap(OpSelect) && n.Args[1].IsIndicator() && n.Args[2].IsIndicator()
}

// IsDivision reports whether n divides its first argument by its second.
func (n *Node) IsDivision() bool { return n.isMap(OpDiv) }

func (n *Node) isMap(op Op) bool { return n.Kind == KindMap && n.Op == op }

// Margin is the event function of a condition, for a root finder: positive where it holds,
// negative where it does not, and near 0 where it is about to change. For a < b it is b - a,
// and the operators and, or and not become min, max and negation.
func Margin(condition *Node) *Node {
	const far = 1e300 // the margin of a condition that has no continuous form
	args := condition.Args
	switch {
	case condition.isMap(OpEqual):
		return Neg(Map(OpAbs, Sub(args[0], args[1])))
	case condition.IsComparison():
		return Sub(args[1], args[0])
	case condition.Kind == KindGather:
		return Gather(Margin(args[0]), condition.Index)
	case condition.isMap(OpSelect) && (args[1].IsConst() || args[2].IsConst()): // And, Or or Not
		m := Margin(args[0])
		return Max(Min(m, Margin(args[1])), Min(Neg(m), Margin(args[2])))
	}
	return Select(condition, Const(far), Const(-far))
}
