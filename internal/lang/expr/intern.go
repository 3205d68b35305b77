package expr

import (
	"hash/maphash"
	"math"
	"slices"
)

// Interner makes equal graphs the same graph, so that a value is computed once.
type Interner struct {
	seed      maphash.Seed
	canonical map[*Node]*Node
	byHash    map[uint64][]*Node
}

// NewInterner returns an Interner that has seen nothing.
func NewInterner() *Interner {
	return &Interner{maphash.MakeSeed(), map[*Node]*Node{}, map[uint64][]*Node{}}
}

// Intern returns the first node seen that equals n.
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

func (n *Node) equals(m *Node) bool {
	return n.Kind == m.Kind && n.Op == m.Op && n.Size == m.Size && n.Terms == m.Terms && n.Inner == m.Inner &&
		slices.Equal(n.Args, m.Args) && slices.Equal(n.Index, m.Index) &&
		slices.Equal(n.Values, m.Values) && slices.Equal(n.Knots, m.Knots)
}
