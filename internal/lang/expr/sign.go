package expr

// Doubts lists the parts of a graph that could make it negative: it is not
// negative if they are not. Inputs that isCount accepts never are.
func Doubts(root *Node, isCount func(input *Node) bool) (doubts []*Node) {
	seen := map[*Node]bool{}
	var visit func(nodes ...*Node)
	visit = func(nodes ...*Node) {
		for _, n := range nodes {
			if seen[n] {
				continue
			}
			seen[n] = true
			switch {
			case n.Kind == KindInput && isCount(n):
			case n.Pace < PerMoment || n.Kind == KindInput || n.Kind == KindLookup:
				doubts = append(doubts, n)
			case n.Kind != KindMap, n.Op == OpAdd, n.Op == OpMul, n.Op == OpDiv, n.Op == OpMin:
				visit(n.Args...)
			case n.Op == OpSelect:
				visit(n.Args[1:]...)
			case n.Op != OpExp && !n.IsComparison():
				doubts = append(doubts, n)
			}
		}
	}
	visit(root)
	return doubts
}
