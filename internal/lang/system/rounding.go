package system

import (
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// This file sets to 0 the differences that are only rounding error. See "Rounding noise" in the package comment.

// Roundoff is the rounding error to allow in a computed value, relative to the terms that it is the sum of.
const Roundoff = 1e-14

// A lineage says how a graph depends on the state.
type lineage struct {
	inputs   []*expr.Node // the states, totals and shares that it reads
	repeats  bool         // it reads one of them along two paths
	branches bool         // it has a min, a max or a selection of them
}

func (l *lineage) join(arg lineage) {
	l.repeats = l.repeats || arg.repeats
	l.branches = l.branches || arg.branches
	for _, input := range arg.inputs {
		if slices.Contains(l.inputs, input) {
			l.repeats = true
		} else {
			l.inputs = append(l.inputs, input)
		}
	}
}

// A denoiser rewrites graphs so that a difference within rounding error of 0 is 0, and every other value keeps its bits.
type denoiser struct {
	// all says to treat every difference that reads the state. Otherwise it treats only those that may
	// be 0 by algebra over a whole range of states, as x - min(x, cap) is, and the comparisons of that form.
	all      bool
	lineages map[*expr.Node]lineage
	results  map[*expr.Node]*expr.Node
}

func newDenoiser(all bool) *denoiser {
	return &denoiser{all: all, lineages: map[*expr.Node]lineage{}, results: map[*expr.Node]*expr.Node{}}
}

func (d *denoiser) denoise(n *expr.Node) *expr.Node {
	if n.Pace < expr.PerMoment || n == model.T || n == model.CurveT {
		return n
	}
	if known := d.results[n]; known != nil {
		return known
	}
	var l lineage
	args := make([]*expr.Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = d.denoise(arg)
		l.join(d.lineages[arg])
	}
	if n.Kind == expr.KindInput {
		isShare := n.Meaning == share{} // which is a min of other rates
		l = lineage{inputs: []*expr.Node{n}, repeats: isShare, branches: isShare}
	}
	if isMap(n, expr.OpMin, expr.OpMax, expr.OpSelect) && l.inputs != nil {
		l.branches = true
	}
	result := n.WithArgs(args...)
	mayCancel := l.repeats && l.branches
	switch {
	case n.IsComparison() && mayCancel && !args[0].Is(0) && !args[1].Is(0):
		result = n.WithArgs(expr.Fill(0, n.Size), d.zeroIfNoise(expr.Sub(n.Args[1], n.Args[0])))
	case isMap(n, expr.OpAdd, expr.OpSub) && (mayCancel || d.all && l.inputs != nil):
		result = d.zeroIfNoise(n)
	}
	d.lineages[n] = l
	d.results[n] = result
	return result
}

func isMap(n *expr.Node, ops ...expr.Op) bool {
	return n.Kind == expr.KindMap && slices.Contains(ops, n.Op)
}

// zeroIfNoise is a sum of denoised terms, but 0 where they cancel to within rounding error. It adds no comparison, since a solver would locate that.
func (d *denoiser) zeroIfNoise(written *expr.Node) *expr.Node {
	sum := written.WithArgs(d.denoise(written.Args[0]), d.denoise(written.Args[1]))
	added, subtracted := termSizes(written, maxTermDepth, d.denoise)
	if added.Is(0) || subtracted.Is(0) {
		return sum
	}
	noise := expr.Mul(expr.Const(Roundoff), expr.Min(added, subtracted))
	excess := expr.Max(expr.Sub(expr.Map(expr.OpAbs, sum), noise), expr.Const(0))
	return expr.Select(excess, sum, expr.Const(0))
}

// maxTermDepth is how far a sum is taken apart, since a graph with sharing can have exponentially many paths.
const maxTermDepth = 8

// termSizes adds up the absolute values of the terms that a sum adds, and of those that it subtracts, each passed through rewrite.
func termSizes(n *expr.Node, depth int, rewrite func(*expr.Node) *expr.Node) (added, subtracted *expr.Node) {
	if depth == 0 || !isMap(n, expr.OpAdd, expr.OpSub) {
		return expr.Map(expr.OpAbs, rewrite(n)), expr.Fill(0, n.Size)
	}
	added, subtracted = termSizes(n.Args[0], depth-1, rewrite)
	alsoAdded, alsoSubtracted := termSizes(n.Args[1], depth-1, rewrite)
	if n.Op == expr.OpSub {
		alsoAdded, alsoSubtracted = alsoSubtracted, alsoAdded
	}
	return expr.Add(added, alsoAdded), expr.Add(subtracted, alsoSubtracted)
}

// Magnitude is the sum of the absolute values of the terms of a graph. The error of its value is relative to that.
func Magnitude(n *expr.Node) *expr.Node {
	return expr.Add(termSizes(n, maxTermDepth, func(term *expr.Node) *expr.Node { return term }))
}

// denoiseTriggers keeps rounding noise from firing a when rule.
func (b *builder) denoiseTriggers() {
	triggers := b.system.Schedule.Triggers
	for i, t := range triggers {
		triggers[i] = t.rewritten(b.denoise)
	}
}
