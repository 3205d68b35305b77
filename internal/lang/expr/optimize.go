package expr

import (
	"hash/maphash"
	"math"
	"slices"
)

// Interner eliminates common subexpressions by hash-consing: it makes equal graphs
// the same graph, so that a value is computed once.
type Interner struct {
	seed      maphash.Seed
	canonical map[*Node]*Node    // for each node seen
	byHash    map[uint64][]*Node // the canonical nodes
}

// NewInterner returns an Interner that has seen nothing.
func NewInterner() *Interner {
	return &Interner{seed: maphash.MakeSeed(), canonical: map[*Node]*Node{}, byHash: map[uint64][]*Node{}}
}

// Intern returns the one node that stands for all that equal n.
func (in *Interner) Intern(n *Node) *Node {
	if n.Kind == KindInput {
		return n
	}
	if known := in.canonical[n]; known != nil {
		return known
	}
	candidate := *n
	candidate.Args = make([]*Node, len(n.Args))
	for i, arg := range n.Args {
		candidate.Args[i] = in.Intern(arg)
	}
	hash := in.hash(&candidate)
	at := slices.IndexFunc(in.byHash[hash], candidate.equals)
	if at < 0 {
		at = len(in.byHash[hash])
		in.byHash[hash] = append(in.byHash[hash], &candidate)
	}
	in.canonical[n] = in.byHash[hash][at]
	return in.canonical[n]
}

func (in *Interner) hash(n *Node) uint64 {
	hash := uint64(n.Kind)<<8 | uint64(n.Op)
	mix := func(x uint64) { hash = (hash ^ x ^ x>>32) * 0x100000001b3 } // after FNV-1a
	for _, arg := range n.Args {
		mix(maphash.Comparable(in.seed, arg))
	}
	for _, v := range n.Values {
		mix(math.Float64bits(v))
	}
	for _, i := range n.Index {
		mix(uint64(i))
	}
	return hash
}

// equals reports whether n and m are the same operation on the very same arguments.
func (n *Node) equals(m *Node) bool {
	return n.Kind == m.Kind && n.Op == m.Op && n.Size == m.Size && n.Terms == m.Terms && n.Inner == m.Inner &&
		slices.Equal(n.Args, m.Args) && slices.Equal(n.Index, m.Index) &&
		slices.Equal(n.Values, m.Values) && slices.Equal(n.Knots, m.Knots)
}

// Reassociator returns a function that groups the slow factors of products (those with a pace
// below PerMoment), so that the compiler can hoist them: beta * S * I / N becomes (beta / N) * S * I.
// That changes rounding, so it leaves alone the arguments of comparisons, floor and other functions.
func Reassociator() func(*Node) *Node {
	const maxDepth = 4 // to which a product is taken apart
	memo := map[*Node]*Node{}
	var reassociate func(*Node) *Node
	reassociate = func(n *Node) *Node {
		switch {
		case memo[n] != nil:
		case n.Pace < PerMoment || n.Kind == KindInput:
			return n
		case n.isMap(OpMul) || n.IsDivision() && isInvertible(n.Args[1]):
			product, fast := splitFactors(n, maxDepth)
			for _, factor := range fast {
				product = Mul(product, reassociate(factor))
			}
			memo[n] = product
		case n.Kind == KindMix && n.Args[0].IsConst():
			memo[n] = reassociateMix(n, reassociate)
		case n.Kind != KindMap || n.Op == OpAdd || n.Op == OpSub || n.Op == OpDiv:
			args := make([]*Node, len(n.Args))
			for i, arg := range n.Args {
				args[i] = reassociate(arg)
			}
			memo[n] = n.WithArgs(args...)
		default:
			return n
		}
		return memo[n]
	}
	return reassociate
}

// isInvertible reports whether dividing by n is multiplying by 1/n. For an empty group it is not: 0/0 is 0, but 0 × ∞ is NaN.
func isInvertible(n *Node) bool {
	return n.IsConst() && !slices.ContainsFunc(n.Values, func(x float64) bool { return !IsFinite(1/x) || !IsFinite(x) })
}

// splitFactors takes a product apart, down to some depth, into the product of its slow factors and a list of the others.
func splitFactors(n *Node, depth int) (slow *Node, fast []*Node) {
	switch {
	case n.Pace < PerMoment:
		return n, nil
	case depth > 0 && n.isMap(OpMul):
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
	scalesColumns := x.Size == n.Terms && slow.Size == x.Size && slow.IsConst()
	if !scalesColumns || len(fast) != 1 {
		return n.WithArgs(matrix, reassociate(x))
	}
	columns := make([]int32, matrix.Size)
	for i := range columns {
		columns[i] = int32(i % n.Terms)
	}
	return n.WithArgs(Mul(matrix, Gather(slow, columns)), reassociate(fast[0]))
}
