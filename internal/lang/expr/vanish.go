package expr

import (
	"slices"
)

// Vanishes reports whether a graph is 0 wherever the given inputs are, whatever the others.
// Conditions are left open, for they may hold just above 0.
func Vanishes(root *Node, zero ...*Node) bool {
	done := map[*Node]*Node{}
	for _, input := range zero {
		done[input] = Fill(0, input.Size)
	}
	Walk(func(n *Node) {
		if done[n] != nil {
			return
		}
		args := make([]*Node, len(n.Args))
		for i, arg := range n.Args {
			args[i] = done[arg]
		}
		isZero := func(n *Node) bool { return n.Is(0) }
		switch {
		case n.IsComparison():
			done[n] = n
		case (n.Kind == KindMix || n.Op == OpMul) && slices.ContainsFunc(args, isZero),
			n.IsDivision() && args[0].Is(0),
			n.Op == OpSelect && args[1].Is(0) && args[2].Is(0):
			done[n] = Fill(0, n.Size)
		default:
			done[n] = n.With(args...)
		}
	}, root)
	return done[root].Is(0)
}
