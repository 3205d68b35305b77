package sim

import (
	"cmp"
	"slices"
)

// A balance is the linear equations of some cells that each pass on just what they get:
//
//	x[i] (exit[i] + Σ rate[i→j]) = supply[i] + Σ rate[j→i] x[j]
//
// It is solved by sparse Gaussian elimination, as state reduction: to eliminate a cell is to send the flows into it straight
// on to where it would pass them. That subtracts nothing, so a circle that leaks a billionth of its flow loses no digits.
type balance struct {
	order   []int32   // in which the cells are eliminated
	exit    []float64 // the rate from each cell to those outside the equations
	outflow []float64 // from each, once those before it have been eliminated
	out     [][]link  // from each, to those after it
	in      [][]link  // to each, from those after it; the rates are set when it is eliminated
	done    []bool    // it has been eliminated
}

// A link is a flow to or from a cell.
type link struct {
	cell int32
	rate float64
}

func newBalance(cells int) *balance {
	return &balance{
		exit:    make([]float64, cells),
		outflow: make([]float64, cells),
		out:     make([][]link, cells),
		in:      make([][]link, cells),
		done:    make([]bool, cells),
	}
}

// begin starts the equations of some cells, with no flows yet.
func (b *balance) begin(cells []int32) {
	b.order = append(b.order[:0], cells...)
	for _, cell := range cells {
		b.exit[cell] = 0
		b.out[cell] = b.out[cell][:0]
		b.in[cell] = b.in[cell][:0]
		b.done[cell] = false
	}
}

// addFlow adds to the rate from one cell to another. A flow from a cell to itself cancels from its equation.
func (b *balance) addFlow(from, to int32, rate float64) {
	if from == to || rate == 0 {
		return
	}
	if i := indexOfLink(b.out[from], to); i >= 0 {
		b.out[from][i].rate += rate
		return
	}
	b.out[from] = append(b.out[from], link{to, rate})
	b.in[to] = append(b.in[to], link{cell: from})
}

func indexOfLink(links []link, cell int32) int {
	return slices.IndexFunc(links, func(l link) bool { return l.cell == cell })
}

// eliminate removes the cells one by one. Those with the fewest paths through them go first, so that few new flows arise.
func (b *balance) eliminate() {
	paths := func(cell int32) int { return len(b.in[cell]) * len(b.out[cell]) }
	slices.SortStableFunc(b.order, func(i, j int32) int { return cmp.Compare(paths(i), paths(j)) })
	for _, cell := range b.order {
		b.done[cell] = true
		b.outflow[cell] = b.exit[cell]
		for _, target := range b.out[cell] {
			b.outflow[cell] += target.rate
		}
		b.in[cell] = slices.DeleteFunc(b.in[cell], func(source link) bool { return b.done[source.cell] })
		for i := range b.in[cell] {
			b.bypass(&b.in[cell][i], cell)
		}
	}
}

// bypass replaces the flow from a source into a cell by flows to that cell's targets.
func (b *balance) bypass(source *link, cell int32) {
	from := source.cell
	i := indexOfLink(b.out[from], cell)
	source.rate = b.out[from][i].rate
	b.out[from] = slices.Delete(b.out[from], i, i+1)
	if b.outflow[cell] == 0 {
		b.exit[from] += source.rate
		return
	}
	part := source.rate / b.outflow[cell]
	b.exit[from] += float64(part * b.exit[cell]) // the conversions prevent a fused multiply-add
	for _, target := range b.out[cell] {
		b.addFlow(from, target.cell, float64(part*target.rate))
	}
}

// solve sets x for a supply, which it overwrites. The last cell of a circle with no exit is not determined, and keeps its x.
func (b *balance) solve(supply, x []float64) {
	for _, cell := range b.order {
		for _, target := range b.out[cell] {
			supply[target.cell] += float64(supply[cell] * (target.rate / b.outflow[cell]))
		}
	}
	for _, cell := range slices.Backward(b.order) {
		for _, source := range b.in[cell] {
			supply[cell] += float64(source.rate * x[source.cell])
		}
		if b.outflow[cell] > 0 {
			x[cell] = supply[cell] / b.outflow[cell]
		}
	}
}
