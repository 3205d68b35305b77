package expr

import (
	"maps"
	"slices"
)

// With is n's operation on other arguments of the same sizes.
func (n *Node) With(args ...*Node) *Node {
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
	other.Args, other.Pace = args, Never
	return fold(&other)
}

// Rewriter returns a function that replaces the inputs of a graph by what
// replace gives for them, unless that is nil. What graphs share stays shared.
func Rewriter(replace func(input *Node) *Node) func(*Node) *Node {
	return rewriter(map[*Node]*Node{}, replace)
}

func rewriter(done map[*Node]*Node, replace func(input *Node) *Node) func(*Node) *Node {
	var rewrite func(*Node) *Node
	rewrite = func(n *Node) *Node {
		if n.IsConst() {
			return n
		}
		result := done[n]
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
			result = n.With(args...)
		}
		done[n] = result
		return result
	}
	return rewrite
}

// Replacer is a Rewriter for a fixed set of nodes, which need not be inputs.
func Replacer(replacements map[*Node]*Node) func(*Node) *Node {
	return rewriter(maps.Clone(replacements), func(*Node) *Node { return nil })
}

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

// Stretch is the cells from First up to, but not with, End.
type Stretch struct{ First, End int }

// Reaches gives, for each input that the roots read, a stretch that holds the cells read.
func Reaches(roots ...*Node) map[*Node]Stretch {
	reaches := map[*Node]Stretch{}
	Walk(func(n *Node) {
		for _, arg := range n.Args {
			if arg.Kind != KindInput || arg.Size == 0 {
				continue
			}
			read := Stretch{0, arg.Size}
			if n.Kind == KindGather && n.Size > 0 {
				read = Stretch{int(slices.Min(n.Index)), int(slices.Max(n.Index)) + 1}
			}
			if also, ok := reaches[arg]; ok {
				read = Stretch{min(read.First, also.First), max(read.End, also.End)}
			}
			reaches[arg] = read
		}
	}, &Node{Kind: KindConcat, Args: roots})
	return reaches
}

// Reads reports whether any of the roots depends on input.
func Reads(input *Node, roots ...*Node) (reads bool) {
	Walk(func(n *Node) { reads = reads || n == input }, roots...)
	return reads
}
