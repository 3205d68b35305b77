package system

import (
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// A rate is written for a whole state, and this file splits it over the stages.

// tile repeats the cells of n once for each stage.
func tile(n *expr.Node, stages int) *expr.Node {
	index := make([]int32, n.Size*stages)
	for i := range index {
		index[i] = int32(i % n.Size)
	}
	return expr.Gather(n, index)
}

// splitByOccupancy splits an amount by the stages' shares of their people. An empty
// state's falls on the first stage, where people arrive.
func (b *builder) splitByOccupancy(amount *expr.Node, source model.End) *expr.Node {
	state := b.states[source.State]
	if state.Stages == 1 {
		return amount
	}
	all, size := tile(b.during.resolve(state.Value), state.Stages), state.Shape.Size()
	first := expr.Concat(expr.Fill(1, size), expr.Fill(0, state.People.Size-size))
	weight := expr.Select(all, expr.Div(state.People, all), first)
	return expr.Mul(tile(amount, state.Stages), b.end(source, 0, state.Stages, true).Pick(weight))
}

// splitByFactor splits a rate that has its source as a factor, by putting each
// stage in the factor's place. Unlike apportioned it needs no division, and has
// the right derivative where the source is empty. It is nil for other rates.
func (b *builder) splitByFactor(rate *expr.Node, source model.End) *expr.Node {
	state := b.states[source.State]
	f := factoring{state: state, whole: b.during.resolve(state.Value), budget: 1000}
	split := f.split(rate, source.Cells)
	if split != nil && state.Stages == 1 {
		return rate
	}
	return split
}

type factoring struct {
	state  *State
	whole  *expr.Node
	budget int // left, for shared graphs can have very many paths
}

// split needs cell i of n to be proportional to the state's cell source[i], unless that is -1.
func (f *factoring) split(n *expr.Node, source []int32) *expr.Node {
	f.budget--
	switch {
	case f.budget < 0:
	case n.Is(0):
		return tile(n, f.state.Stages)
	case n == f.whole:
		for i, cell := range source {
			if cell >= 0 && int(cell) != i {
				return nil
			}
		}
		return f.state.People
	case n.Kind == expr.KindGather:
		return f.splitGather(n, source)
	case n.Kind != expr.KindMap:
	case n.Op == expr.OpAdd || n.Op == expr.OpSub:
		return f.splitArguments(n, source, 0, 1)
	case n.Op == expr.OpSelect:
		return f.splitArguments(n, source, 1, 2)
	case n.Op == expr.OpDiv:
		return f.splitArguments(n, source, 0)
	case n.Op == expr.OpMul:
		if split := f.splitArguments(n, source, 0); split != nil {
			return split
		}
		return f.splitArguments(n, source, 1)
	}
	return nil
}

func (f *factoring) splitArguments(n *expr.Node, source []int32, which ...int) *expr.Node {
	args := make([]*expr.Node, len(n.Args))
	for _, i := range which {
		args[i] = f.split(n.Args[i], source)
		if args[i] == nil {
			return nil
		}
	}
	for i, arg := range n.Args {
		if args[i] == nil {
			args[i] = tile(arg, f.state.Stages)
		}
	}
	return expr.MapAt(n.Pos, n.Op, args...)
}

func (f *factoring) splitGather(n *expr.Node, source []int32) *expr.Node {
	of := n.Args[0]
	inner := make([]int32, of.Size)
	for i := range inner {
		inner[i] = -1
	}
	for i, from := range n.Index {
		if source[i] >= 0 && inner[from] >= 0 && inner[from] != source[i] {
			return nil
		}
		inner[from] = max(inner[from], source[i])
	}
	split := f.split(of, inner)
	if split == nil {
		return nil
	}
	index := make([]int32, n.Size*f.state.Stages)
	for i := range index {
		index[i] = int32(i/n.Size*of.Size) + n.Index[i%n.Size]
	}
	return expr.Gather(split, index)
}
