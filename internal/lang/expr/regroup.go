package expr

import (
	"slices"
)

// Reassociator returns a function that gathers the slow factors of products, so
// that they can be hoisted: beta * S * I / N becomes (beta / N) * S * I. That
// changes the last digit, so it leaves alone whatever is compared or rounded.
func Reassociator() func(*Node) *Node {
	done := map[*Node]*Node{}
	var reassociate func(*Node) *Node
	reassociate = func(n *Node) *Node {
		switch {
		case done[n] != nil:
		case n.Pace < PerMoment || n.Kind == KindInput:
			return n
		case n.Kind == KindMap && (n.Op == OpMul || n.Op == OpDiv && isInvertible(n.Args[1])):
			slow, fast := splitFactors(n, 4)
			for _, factor := range fast {
				slow = Mul(slow, reassociate(factor))
			}
			done[n] = slow
		case n.Kind == KindMix && n.Args[0].IsConst():
			done[n] = reassociateMix(n, reassociate)
		case n.Kind != KindMap || n.Op == OpAdd || n.Op == OpSub || n.Op == OpDiv:
			args := make([]*Node, len(n.Args))
			for i, arg := range n.Args {
				args[i] = reassociate(arg)
			}
			done[n] = n.With(args...)
		default:
			return n
		}
		return done[n]
	}
	return reassociate
}

// isInvertible reports whether dividing by n is multiplying by 1/n: not so for an empty group's 0/0.
func isInvertible(n *Node) bool {
	return n.IsConst() && !slices.ContainsFunc(n.Values, func(x float64) bool { return !IsFinite(1/x) || !IsFinite(x) })
}

// splitFactors takes a product apart, down to some depth, and multiplies what is slow in it.
func splitFactors(n *Node, depth int) (slow *Node, fast []*Node) {
	switch {
	case n.Pace < PerMoment:
		return n, nil
	case depth > 0 && n.Kind == KindMap && n.Op == OpMul:
		slow, fast = splitFactors(n.Args[0], depth-1)
		alsoSlow, alsoFast := splitFactors(n.Args[1], depth-1)
		return Mul(slow, alsoSlow), append(fast, alsoFast...)
	case depth > 0 && n.IsDivision() && isInvertible(n.Args[1]):
		slow, fast = splitFactors(n.Args[0], depth-1)
		return Div(slow, n.Args[1]), fast
	}
	return Const(1), []*Node{n}
}

// reassociateMix moves a constant factor into the matrix: mix(C, I / pop) is mix(C / pop, I).
func reassociateMix(n *Node, reassociate func(*Node) *Node) *Node {
	matrix, x := n.Args[0], n.Args[1]
	slow, fast := splitFactors(x, 1)
	if x.Size != n.Terms || slow.Size != x.Size || !slow.IsConst() || len(fast) != 1 {
		return n.With(matrix, reassociate(x))
	}
	columns := make([]int32, matrix.Size)
	for i := range columns {
		columns[i] = int32(i % n.Terms)
	}
	return n.With(Mul(matrix, Gather(slow, columns)), reassociate(fast[0]))
}
