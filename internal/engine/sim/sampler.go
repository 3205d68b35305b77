package sim

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// A sampler is a reader of the state within a step, which the run's weights
// give. It interpolates only the cells that it needs; and of a sum over a group,
// only the sum, which it takes once a step for each row of the work.
type sampler struct {
	reader
	fetch, sums simd.Code
	summedAt    int // the step
}

func (r *run) newSampler(outputs ...program.Output) *sampler {
	together := func() *expr.Node {
		values := make([]*expr.Node, len(outputs))
		for i, out := range outputs {
			values[i] = out.Value
		}
		return expr.Concat(values...)
	}
	s := &sampler{reader: reader{run: r, shared: r.ReadsShares(together())}, summedAt: -1}
	s.timed = s.shared || readsClock(together())
	replace := expr.Replacer(s.sumOnce(together()))
	var results [][]float64
	for i, out := range outputs {
		outputs[i].Value, results = replace(out.Value), append(results, out.Into)
	}
	for _, stretch := range r.stretches(together(), s.shared) {
		s.fetch = slices.Concat(s.fetch, r.combination(0, r.weights, stretch), r.clamp(r.cells(r.x, stretch)))
	}
	s.code = r.Compile(outputs...)
	if !s.shared { // nothing comes between the two
		s.fetch, s.code = nil, r.Hot(simd.Phase{Code: slices.Concat(s.fetch, s.code), Results: results})
	}
	return s
}

// sumOnce finds the sums of states in a graph, and returns an input to stand for each.
func (s *sampler) sumOnce(root *expr.Node) map[*expr.Node]*expr.Node {
	r, inputs, cells, offset := s.run, map[*expr.Node]*expr.Node{}, map[*expr.Node]expr.Stretch{}, 0
	for _, input := range r.Vector() {
		cells[input], offset = expr.Stretch{First: offset, End: offset + input.Size}, offset+input.Size
	}
	var sums simd.Phase
	expr.Walk(func(n *expr.Node) {
		if n.Kind != expr.KindMix || !n.Args[0].Is(1) || cells[n.Args[1]].End == 0 {
			return
		}
		rows, sum := r.Alloc(len(r.weights)*n.Size), r.Alloc(n.Size)
		for i := range r.weights {
			inRow := n.With(n.Args[0], r.Alias(r.cells(r.row(i), cells[n.Args[1]])))
			sums.Code = append(sums.Code, r.Compile(program.Output{Value: inRow, Into: rows[i*len(sum):]})...)
		}
		s.fetch = slices.Concat(s.fetch, r.Product(sum, r.weights, rows, len(r.weights), len(sum)), r.clamp(sum))
		inputs[n], sums.Results = r.Alias(sum), append(sums.Results, rows)
	}, root)
	if sums.Code != nil {
		s.sums = r.Hot(sums)
	}
	return inputs
}

// sample reads the state that the weights give, as that of time t.
func (s *sampler) sample(t float64) {
	if s.summedAt != s.run.stepsTaken {
		s.sums.Run()
		s.summedAt = s.run.stepsTaken
	}
	s.fetch.Run()
	s.at(t)
}

// stretches finds the cells of the state that a graph reads, or all of them. Neighbours are joined.
func (r *run) stretches(n *expr.Node, all bool) (stretches []expr.Stretch) {
	if all {
		return []expr.Stretch{{End: r.Size()}}
	}
	reaches, offset := expr.Reaches(n), 0
	for _, input := range r.Vector() {
		if reach, reads := reaches[input]; reads {
			if last := len(stretches) - 1; last < 0 || stretches[last].End < offset+reach.First {
				stretches = append(stretches, expr.Stretch{First: offset + reach.First})
			}
			stretches[len(stretches)-1].End = offset + reach.End
		}
		offset += input.Size
	}
	return stretches
}
