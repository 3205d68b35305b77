package sim

import (
	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// A way is one cell of a transition: its cell among the rates, and those that it changes in the state vector. -1 is none.
type way struct{ rate, from, to, total int32 }

// allWays lists the ways in the order of their rates.
func (r *run) allWays() (ways []way) {
	totals, offset := map[*expr.Node]int{}, r.Cells
	for _, total := range r.Totals {
		totals[total], offset = offset, offset+total.Size
	}
	for _, t := range r.Transitions {
		for i := range t.Node.Size {
			w := way{int32(len(ways)), int32(t.From.Cell(i)), int32(t.To.Cell(i)), -1}
			if first, read := totals[t.Flow.Total]; read && t.Counts {
				w.total = int32(first + i%t.Shape.Size())
			}
			ways = append(ways, w)
		}
	}
	return ways
}

func indexOf(ways []way, cell func(way) int32) []int32 {
	index := make([]int32, len(ways))
	for i, w := range ways {
		index[i] = cell(w)
	}
	return index
}

func rateOf(w way) int32  { return w.rate }
func fromOf(w way) int32  { return w.from }
func toOf(w way) int32    { return w.to }
func totalOf(w way) int32 { return w.total }

// travelling binds after = before, with so many people moved along each of some ways.
func (r *run) travelling(after, before, moved []float64, ways []way) simd.Code {
	state, people := r.Alias(before), r.Alias(moved)
	along := func(cell func(way) int32) *expr.Node { return expr.Scatter(people, indexOf(ways, cell), state.Size) }
	change := expr.Sub(along(toOf), along(fromOf))
	if len(r.Totals) > 0 {
		change = expr.Add(change, along(totalOf))
	}
	return r.Compile(program.Output{Value: expr.Add(state, change), Into: after})
}
