package expr

import (
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/lang/syntax"
)

// Walk visits each node under the roots once, after its arguments.
func Walk(visit func(*Node), roots ...*Node) {
	seen := map[*Node]bool{}
	var walk func(*Node)
	walk = func(n *Node) {
		if seen[n] {
			return
		}
		seen[n] = true
		for _, arg := range n.Args {
			walk(arg)
		}
		visit(n)
	}
	for _, root := range roots {
		walk(root)
	}
}

// Reads reports whether any of the roots depends on input.
func Reads(input *Node, roots ...*Node) (reads bool) {
	Walk(func(n *Node) { reads = reads || n == input }, roots...)
	return reads
}

// CellRange is the half-open range of cells [First, End).
type CellRange struct{ First, End int }

// CellsRead gives, for each input that the roots read, a range that holds all the cells read.
func CellsRead(roots ...*Node) map[*Node]CellRange {
	ranges := map[*Node]CellRange{}
	parent := &Node{Kind: KindConcat, Args: roots} // so that a root which is an input counts as read
	Walk(func(n *Node) {
		for _, arg := range n.Args {
			if arg.Kind != KindInput || arg.Size == 0 {
				continue
			}
			read := CellRange{0, arg.Size}
			if n.Kind == KindGather && n.Size > 0 {
				read = CellRange{int(slices.Min(n.Index)), int(slices.Max(n.Index)) + 1}
			}
			if earlier, ok := ranges[arg]; ok {
				read = CellRange{min(read.First, earlier.First), max(read.End, earlier.End)}
			}
			ranges[arg] = read
		}
	}, parent)
	return ranges
}

// MaybeNegativeTerms lists the subgraphs on which the sign of root depends: root is not negative unless one
// of them is. It looks through sums, products, quotients, minima, selections and changes of layout,
// and stops at whatever is slower than PerMoment, since that is cheap to check.
func MaybeNegativeTerms(root *Node, isNonNegative func(input *Node) bool) (terms []*Node) {
	seen := map[*Node]bool{}
	var visit func(nodes ...*Node)
	visit = func(nodes ...*Node) {
		for _, n := range nodes {
			if seen[n] {
				continue
			}
			seen[n] = true
			switch {
			case n.Kind == KindInput && isNonNegative(n):
			case n.Pace < PerMoment || n.Kind == KindInput || n.Kind == KindLookup:
				terms = append(terms, n)
			case n.Kind != KindMap, n.Op == OpAdd, n.Op == OpMul, n.Op == OpDiv, n.Op == OpMin:
				visit(n.Args...)
			case n.Op == OpSelect:
				visit(n.Args[1:]...)
			case n.Op == OpExp || n.IsComparison(): // never negative
			default:
				terms = append(terms, n)
			}
		}
	}
	visit(root)
	return terms
}

// Vanishes reports whether root is sure to be 0 when the given inputs are, whatever the other inputs.
// Comparisons are left undecided: I > 0 is false at 0, but true just above it.
func Vanishes(root *Node, zero ...*Node) bool { return newLimits(zero).vanishes(root) }

// limits finds what graphs become where some inputs are 0.
type limits struct {
	atZero   map[*Node]*Node
	singular map[*Node]bool
}

func newLimits(zero []*Node) *limits {
	l := &limits{atZero: map[*Node]*Node{}, singular: map[*Node]bool{}}
	for _, input := range zero {
		l.atZero[input] = Fill(0, input.Size)
	}
	return l
}

func (l *limits) vanishes(n *Node) bool { return l.of(n).Is(0) }

// isSingular reports whether n divides by something that vanishes, or takes its logarithm.
func (l *limits) isSingular(n *Node) bool {
	l.of(n)
	return l.singular[n]
}

func (l *limits) of(n *Node) *Node {
	if l.atZero[n] != nil {
		return l.atZero[n]
	}
	args := make([]*Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = l.of(arg)
		l.singular[n] = l.singular[n] || l.singular[arg]
	}
	if n.IsDivision() && args[1].Is(0) || n.isMap(OpLog) && args[0].Is(0) {
		l.singular[n] = true
	}
	isZero := func(n *Node) bool { return n.Is(0) }
	switch {
	case n.IsComparison():
		l.atZero[n] = n
	case n.isProduct() && slices.ContainsFunc(args, isZero),
		n.IsDivision() && args[0].Is(0),
		n.isMap(OpSelect) && args[1].Is(0) && args[2].Is(0):
		l.atZero[n] = Fill(0, n.Size)
	default:
		l.atZero[n] = n.WithArgs(args...)
	}
	return l.atZero[n]
}

func (n *Node) isProduct() bool { return n.Kind == KindMix || n.isMap(OpMul) }

// ExplainNonFinite says why a cell of a constant is infinite or NaN, and where in the model that
// began. It follows the folded operations back to the first whose arguments were finite.
// The position is zero if that operation is not written in the model.
func (n *Node) ExplainNonFinite(cell int) (cause string, pos syntax.Pos) {
	const overflow = "a number grew too large to hold"
	op := n.cause
	if op == nil {
		return overflow, pos
	}
	switch op.Kind {
	case KindGather:
		return op.Args[0].ExplainNonFinite(int(op.Index[cell]))
	case KindMap:
		args := op.Args
		if op.Op == OpSelect && args[0].Values[cell] == 0 {
			args = args[2:]
		}
		for _, arg := range args {
			if !IsFinite(arg.Values[cell]) {
				return arg.ExplainNonFinite(cell)
			}
		}
		a, b := args[0].Values[cell], args[len(args)-1].Values[cell]
		switch {
		case op.Op == OpDiv && b == 0:
			return fmt.Sprintf("%.6g is divided by zero", a), op.Pos
		case op.Op == OpLog:
			return fmt.Sprintf("there is no logarithm of %.6g", a), op.Pos
		case op.Op == OpSqrt:
			return fmt.Sprintf("there is no square root of %.6g", a), op.Pos
		case op.Op == OpPow && a <= 0:
			return fmt.Sprintf("%.6g cannot be raised to the power %.6g", a, b), op.Pos
		}
		return overflow, op.Pos
	}
	for _, arg := range op.Args {
		if bad := IndexNonFinite(arg.Values); bad >= 0 {
			return arg.ExplainNonFinite(bad)
		}
	}
	return overflow, pos
}
