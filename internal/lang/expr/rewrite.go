package expr

import (
	"maps"
	"slices"
)

// WithArgs is n's operation on other arguments of the same sizes.
func (n *Node) WithArgs(args ...*Node) *Node {
	if slices.Equal(args, n.Args) {
		return n
	}
	switch n.Kind {
	case KindMap:
		return MapAt(n.Pos, n.Op, args...)
	case KindGather:
		return Gather(args[0], n.Index)
	}
	other := *n
	other.Args = args
	other.Pace = Never // for fold to raise
	return fold(&other)
}

// Rewriter returns a function that replaces the inputs of a graph by what
// replace gives for them, unless that is nil. What graphs share stays shared.
func Rewriter(replace func(input *Node) *Node) func(*Node) *Node {
	return rewriter(map[*Node]*Node{}, replace)
}

// rewriter is Rewriter with a memo, which maps the nodes seen so far to their results.
func rewriter(memo map[*Node]*Node, replace func(input *Node) *Node) func(*Node) *Node {
	var rewrite func(*Node) *Node
	rewrite = func(n *Node) *Node {
		if n.IsConst() {
			return n
		}
		result := memo[n]
		if result != nil {
			return result
		}
		if n.Kind == KindInput {
			result = replace(n)
		}
		if result == nil {
			args := make([]*Node, len(n.Args))
			for i, arg := range n.Args {
				args[i] = rewrite(arg)
			}
			result = n.WithArgs(args...)
		}
		memo[n] = result
		return result
	}
	return rewrite
}

// Replacer is a Rewriter for a fixed set of nodes, which need not be inputs.
func Replacer(replacements map[*Node]*Node) func(*Node) *Node {
	return rewriter(maps.Clone(replacements), func(*Node) *Node { return nil })
}
