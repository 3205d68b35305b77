package expr

import (
	"fmt"
	"slices"
	"sort"
)

// Gather has x[index[i]] in cell i. A gather of a gather becomes one.
func Gather(x *Node, index []int32) *Node {
	if x.Kind == KindGather {
		composed := make([]int32, len(index))
		for i, from := range index {
			composed[i] = x.Index[from]
		}
		x = x.Args[0]
		index = composed
	}
	if len(index) == x.Size && IsConsecutive(index) {
		return x
	}
	return fold(&Node{Kind: KindGather, Size: len(index), Args: []*Node{x}, Index: index})
}

// Repeat broadcasts x, which must have one cell or size cells, to size cells.
func Repeat(x *Node, size int) *Node {
	switch x.Size {
	case size:
		return x
	case 1:
		return Gather(x, make([]int32, size))
	}
	panic(fmt.Sprintf("expr: %d cells where %d are needed", x.Size, size))
}

// Slice is size cells of x, from first on.
func Slice(x *Node, first, size int) *Node { return Gather(x, IndexRange(first, size)) }

// IndexRange returns the indices first, first+1, …, first+size-1.
func IndexRange(first, size int) []int32 {
	index := make([]int32, size)
	for i := range index {
		index[i] = int32(first + i)
	}
	return index
}

// IsConsecutive reports whether index counts up by one, and has nothing negative.
func IsConsecutive(index []int32) bool {
	for i, cell := range index {
		if cell < 0 || cell != index[0]+int32(i) {
			return false
		}
	}
	return true
}

// Scatter adds x[i] into cell index[i] of size cells. A negative index drops its cell.
func Scatter(x *Node, index []int32, size int) *Node {
	if len(index) == size && IsConsecutive(index) {
		return x
	}
	return fold(&Node{Kind: KindScatter, Size: size, Args: []*Node{x}, Index: index})
}

// Concat is the cells of the parts, one after another.
func Concat(parts ...*Node) *Node {
	if len(parts) == 1 {
		return parts[0]
	}
	n := &Node{Kind: KindConcat, Args: slices.Clone(parts)}
	for _, part := range parts {
		n.Size += part.Size
	}
	return fold(n)
}

// Mix multiplies along one axis: out[o, i, k] is the sum over j of
// matrix[i, j] * x[o, j, k], where j takes terms values and k takes inner.
func Mix(matrix, x *Node, terms, inner int) *Node {
	size := x.Size / terms * (matrix.Size / terms)
	return fold(&Node{Kind: KindMix, Size: size, Args: []*Node{matrix, x}, Terms: terms, Inner: inner})
}

// Sum adds x[o, j, k] over j, which takes terms values while k takes inner.
func Sum(x *Node, terms, inner int) *Node {
	if terms == 1 {
		return x
	}
	return Mix(Fill(1, terms), x, terms, inner)
}

// Lookup is the step function values[k], where k is the number of knots at or below x.
// The knots must increase, and there is one more value than there are knots.
func Lookup(x *Node, knots, values []float64) *Node {
	return fold(&Node{Kind: KindLookup, Size: x.Size, Args: []*Node{x}, Knots: knots, Values: values})
}

// LookupAt evaluates a lookup at x.
func (n *Node) LookupAt(x float64) float64 {
	return n.Values[sort.Search(len(n.Knots), func(k int) bool { return n.Knots[k] > x })]
}
