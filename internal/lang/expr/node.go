package expr

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/lang/syntax"
)

// Kind says what a node does. Each has a constructor that defines it.
type Kind uint8

// The kinds of node.
const (
	KindConst Kind = iota
	KindInput
	KindMap
	KindGather
	KindScatter
	KindConcat
	KindMix
	KindLookup
)

// Pace says how often a value can change, and so where it is computed.
type Pace uint8

// The paces, slowest first.
const (
	Never      Pace = iota // a constant
	PerRun                 // changes with the varied parameters
	PerSegment             // changes at knots and rules
	PerMoment              // changes with time and the states
)

// Node is an operation whose value is an array of Size cells. It must not be changed once it is made.
type Node struct {
	Kind Kind
	Op   Op // of a map
	Pace Pace
	Size int
	Args []*Node

	Values       []float64 // of a constant or a lookup
	Knots        []float64 // of a lookup
	Index        []int32   // of a gather or a scatter
	Terms, Inner int       // of a mix: the length of the summed axis, and its stride
	Meaning      any       // of an input: what it stands for, to the package that made it

	Pos   syntax.Pos // of an operation that is written in the model
	cause *Node      // of a constant that is not finite: the operation that it was folded from
}

// Const is a constant.
func Const(values ...float64) *Node {
	return &Node{Kind: KindConst, Size: len(values), Values: values}
}

// Fill is a constant with one value in all its cells.
func Fill(value float64, size int) *Node {
	return Const(slices.Repeat([]float64{value}, size)...)
}

// Input is a value from outside the graph. It equals no other node.
func Input(size int, pace Pace, meaning any) *Node {
	return &Node{Kind: KindInput, Size: size, Pace: pace, Meaning: meaning}
}

// IsConst reports whether n is a constant, and so has Values.
func (n *Node) IsConst() bool { return n.Kind == KindConst }

// Is reports whether n is a constant with value in every cell.
func (n *Node) Is(value float64) bool {
	return n.IsConst() && !slices.ContainsFunc(n.Values, func(v float64) bool { return v != value })
}

// IndexNonFinite returns the index of the first infinity or NaN, or -1.
func IndexNonFinite(values []float64) int {
	return slices.IndexFunc(values, func(v float64) bool { return !IsFinite(v) })
}

// IsFinite reports whether v is neither infinite nor NaN.
func IsFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// fold finishes a new operation. It sets the pace, and returns a constant instead if all the arguments are constant.
func fold(n *Node) *Node {
	for _, arg := range n.Args {
		n.Pace = max(n.Pace, arg.Pace)
	}
	if n.Pace != Never {
		return n
	}
	result := Const(n.evaluate()...)
	if IndexNonFinite(result.Values) >= 0 {
		result.cause = n
	}
	return result
}

// evaluate computes an operation on constant arguments. It is the reference definition of each kind.
func (n *Node) evaluate() []float64 {
	out := make([]float64, n.Size)
	switch n.Kind {
	case KindMap:
		last := len(n.Args) - 1
		a := n.Args[0].Values
		b := n.Args[min(1, last)].Values // an operand that the operation lacks repeats another, and is ignored
		c := n.Args[last].Values
		for i := range out {
			out[i] = n.Op.Apply(a[i], b[i], c[i])
		}
	case KindGather:
		for i, from := range n.Index {
			out[i] = n.Args[0].Values[from]
		}
	case KindScatter:
		for i, to := range n.Index {
			if to >= 0 {
				out[to] += n.Args[0].Values[i]
			}
		}
	case KindConcat:
		out = out[:0]
		for _, part := range n.Args {
			out = append(out, part.Values...)
		}
	case KindMix:
		matrix, x := n.Args[0].Values, n.Args[1].Values
		rows := len(matrix) / n.Terms
		for i := range out {
			outer := i / n.Inner / rows
			row := i / n.Inner % rows
			inner := i % n.Inner
			for j, weight := range matrix[row*n.Terms:][:n.Terms] {
				out[i] = math.FMA(weight, x[(outer*n.Terms+j)*n.Inner+inner], out[i])
			}
		}
	case KindLookup:
		for i, x := range n.Args[0].Values {
			out[i] = n.LookupAt(x)
		}
	}
	return out
}
