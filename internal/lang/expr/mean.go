package expr

import "slices"

// Averager returns a function that gives the mean of a graph over time, when some of its inequalities switch back and forth
// so fast that nothing else changes meanwhile. Each cell of such an inequality holds for a share of the time, its weight w,
// independently of the others. So a graph f that depends on one has the mean w f(1) + (1 − w) f(0).
//
// weightOf gives the weight of a < b, and so that of b <= a, or nil to leave them as they are. Where the weights are 0 or 1, a branch
// that is not taken may be undefined. A function of a sum over cells, and a comparison, see only the means of their arguments.
func Averager(weightOf func(a, b *Node) *Node) func(*Node) *Node {
	a := &averager{
		weightOf: weightOf,
		interner: NewInterner(),
		means:    map[*Node]*Node{},
		weights:  map[*Node][]*Node{},
	}
	return a.mean
}

type averager struct {
	weightOf func(a, b *Node) *Node
	interner *Interner
	means    map[*Node]*Node
	weights  map[*Node][]*Node
}

// weightsIn lists the weights that n depends on cell by cell, each gathered to the cells of n.
func (a *averager) weightsIn(n *Node) []*Node {
	weights, known := a.weights[n]
	if known || n.Pace < PerMoment {
		return weights
	}
	add := func(w *Node) {
		if w != nil && !slices.Contains(weights, w) {
			weights = append(weights, w)
		}
	}
	switch {
	case n.isMap(OpLess):
		add(a.adopt(a.weightOf(n.Args[0], n.Args[1])))
	case n.isMap(OpLessEqual):
		add(a.adopt(a.weightOf(n.Args[1], n.Args[0])))
	case n.isMap(OpEqual):
	case n.Kind == KindGather:
		for _, w := range a.weightsIn(n.Args[0]) {
			add(a.gathered(w, n))
		}
	case n.Kind == KindMap:
		for _, arg := range n.Args {
			for _, w := range a.weightsIn(arg) {
				add(w)
			}
		}
	}
	a.weights[n] = weights
	return weights
}

// adopt returns the one node that stands for a weight, which is its own mean.
func (a *averager) adopt(weight *Node) *Node {
	if weight == nil {
		return nil
	}
	weight = a.interner.Intern(weight)
	a.means[weight] = weight
	a.weights[weight] = nil
	return weight
}

func (a *averager) gathered(weight, gather *Node) *Node { return a.adopt(Gather(weight, gather.Index)) }

func (a *averager) mean(n *Node) *Node {
	const maxWeights = 8 // to expand by, since each doubles the graph
	if n.Pace < PerMoment || n.Kind == KindInput {
		return n
	}
	if a.means[n] != nil {
		return a.means[n]
	}
	var mean *Node
	switch weights := a.weightsIn(n); {
	case len(weights) == 0 || a.isLinear(n):
		mean = a.ofMeans(n)
	case n.isMap(OpLess):
		mean = weights[0]
	case n.isMap(OpLessEqual):
		mean = Sub(Const(1), weights[0])
	case n.isMap(OpSelect) && isCondition(n.Args[0]) && (a.areIndependent(n.Args[0], n.Args[1:]...) || len(weights) > maxWeights):
		mean = blend(a.mean(n.Args[0]), a.mean(n.Args[1]), a.mean(n.Args[2]))
	case len(weights) > maxWeights:
		mean = a.ofMeans(n)
	default:
		w := weights[0]
		mean = blend(w, a.mean(a.given(w, 1)(n)), a.mean(a.given(w, 0)(n)))
	}
	a.means[n] = mean
	return mean
}

// ofMeans is n's operation on the means of its arguments.
func (a *averager) ofMeans(n *Node) *Node {
	args := make([]*Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = a.mean(arg)
	}
	return n.WithArgs(args...)
}

// isLinear reports whether the mean of n is its operation on the means of its arguments.
func (a *averager) isLinear(n *Node) bool {
	switch {
	case n.isMap(OpMul):
		return a.areIndependent(n.Args[0], n.Args[1])
	case n.isMap(OpDiv):
		return a.weightsIn(n.Args[1]) == nil
	case n.isMap(OpSelect):
		return a.weightsIn(n.Args[0]) == nil
	}
	return n.Kind != KindMap || n.Op == OpAdd || n.Op == OpSub
}

// areIndependent reports whether n shares no weight with the others.
func (a *averager) areIndependent(n *Node, others ...*Node) bool {
	isInN := func(w *Node) bool { return slices.Contains(a.weightsIn(n), w) }
	return !slices.ContainsFunc(others, func(other *Node) bool { return slices.ContainsFunc(a.weightsIn(other), isInN) })
}

// given returns a function that rewrites a graph with a value in place of the inequality that has a weight.
func (a *averager) given(weight *Node, value float64) func(*Node) *Node {
	memo := map[*Node]*Node{}
	var rewrite func(*Node) *Node
	rewrite = func(n *Node) *Node {
		switch {
		case memo[n] != nil:
		case !slices.Contains(a.weightsIn(n), weight):
			return n
		case n.isMap(OpLess):
			return Fill(value, n.Size)
		case n.isMap(OpLessEqual):
			return Fill(1-value, n.Size)
		case n.Kind == KindGather:
			whole := n.Args[0]
			for _, w := range a.weightsIn(whole) {
				if a.gathered(w, n) == weight {
					whole = a.given(w, value)(whole)
				}
			}
			memo[n] = n.WithArgs(whole)
		default:
			args := make([]*Node, len(n.Args))
			for i, arg := range n.Args {
				args[i] = rewrite(arg)
			}
			memo[n] = n.WithArgs(args...)
		}
		return memo[n]
	}
	return rewrite
}

// isCondition reports whether n is an indicator, perhaps broadcast.
func isCondition(n *Node) bool {
	return n.IsIndicator() || n.Kind == KindGather && n.Args[0].IsIndicator()
}

// blend is w × yes + (1 − w) × no, in which a part with no weight may be undefined.
func blend(w, yes, no *Node) *Node {
	part := func(w, x *Node) *Node {
		switch {
		case x.Is(0):
			return x
		case x.IsConst() && IndexNonFinite(x.Values) < 0:
			return Mul(w, x)
		}
		return Select(w, Mul(w, x), Const(0))
	}
	return Add(part(w, yes), part(Sub(Const(1), w), no))
}
