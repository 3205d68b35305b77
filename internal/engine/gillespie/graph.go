package gillespie

import (
	"github.com/kermack/kermack/internal/lang/expr"
)

// An event changes a few cells, so this file takes the graphs apart into single
// numbers, each of which knows what reads it.

// A number is one cell of a graph.
type number struct {
	order int // after its arguments
	op    expr.Op
	args  []*number
	// weights make it a sum of its arguments. Such a sum of counts changes by the same amount at every event of a kind.
	weights []float64

	value, low, high *float64 // the last two bound it over a window of time; they are value itself unless it is timed
	fixed, counted   bool     // it never changes; it is a count, or a weighted sum of counts
	timed            bool
	readers          []reader
	rateOf           []int // the reactions
	watched          bool
}

type reader struct {
	*number
	weight float64
}

type graph struct {
	numbers []*number // that are computed
	cells   map[*expr.Node][]*number
	slow    func(*expr.Node) []float64
	size    int
}

func given(value *float64) *number { return &number{value: value, low: value, high: value} }

func (g *graph) add(n *number) *number {
	n.order, n.value = len(g.numbers), new(float64)
	n.low, n.high = n.value, n.value
	for i, arg := range n.args {
		n.timed = n.timed || arg.timed
		r := reader{number: n}
		if n.weights != nil {
			r.weight = n.weights[i]
		}
		arg.readers = append(arg.readers, r)
	}
	if n.timed {
		n.low, n.high = new(float64), new(float64)
	}
	g.size += 1 + len(n.args)
	if g.size > MaxSize {
		panic(errTooLarge)
	}
	g.numbers = append(g.numbers, n)
	return n
}

func (g *graph) apply(op expr.Op, args ...*number) *number {
	switch a, b := args[0], args[len(args)-1]; {
	case op == expr.OpAdd && a.counted && b.counted:
		return g.add(&number{args: args, weights: []float64{1, 1}, counted: true})
	case op == expr.OpSub && a.counted && b.counted:
		return g.add(&number{args: args, weights: []float64{1, -1}, counted: true})
	}
	return g.add(&number{op: op, args: args})
}

// dot is the sum of the products of pairs.
func (g *graph) dot(weights, terms []*number) *number {
	linear, sum := &number{weights: []float64{}, counted: true}, (*number)(nil)
	for i, term := range terms {
		switch weight := weights[i]; {
		case weight.fixed && *weight.value == 0:
		case weight.fixed && term.counted:
			linear.args, linear.weights = append(linear.args, term), append(linear.weights, *weight.value)
		case sum == nil:
			sum = g.apply(expr.OpMul, weight, term)
		default:
			sum = g.apply(expr.OpAdd, sum, g.apply(expr.OpMul, weight, term))
		}
	}
	if sum == nil {
		return g.add(linear)
	}
	return g.apply(expr.OpAdd, sum, g.add(linear))
}

// split returns the cells of a node.
func (g *graph) split(n *expr.Node) []*number {
	if g.cells[n] != nil {
		return g.cells[n]
	}
	cells := make([]*number, n.Size)
	g.cells[n] = cells
	if n.Pace < expr.PerMoment || n.Kind == expr.KindInput {
		values := n.Values
		if !n.IsConst() {
			values = g.slow(n)
		}
		for i := range cells {
			cells[i] = given(&values[i])
			cells[i].fixed = n.IsConst()
		}
		return cells
	}
	args := make([][]*number, len(n.Args))
	for i, arg := range n.Args {
		args[i] = g.split(arg)
	}
	switch n.Kind {
	case expr.KindMap:
		for i := range cells {
			operands := make([]*number, len(args))
			for k := range args {
				operands[k] = args[k][i]
			}
			cells[i] = g.apply(n.Op, operands...)
		}
	case expr.KindGather:
		for i, from := range n.Index {
			cells[i] = args[0][from]
		}
	case expr.KindConcat:
		rest := cells
		for _, part := range args {
			rest = rest[copy(rest, part):]
		}
	case expr.KindScatter:
		g.scatter(cells, args[0], n.Index)
	case expr.KindMix:
		rows, terms := len(args[0])/n.Terms, make([]*number, n.Terms)
		for i := range cells {
			for j := range terms {
				terms[j] = args[1][(i/n.Inner/rows*n.Terms+j)*n.Inner+i%n.Inner]
			}
			cells[i] = g.dot(args[0][i/n.Inner%rows*n.Terms:], terms)
		}
	}
	return cells
}

func (g *graph) scatter(cells, from []*number, index []int32) {
	for i, to := range index {
		switch {
		case to < 0:
		case cells[to] == nil:
			cells[to] = from[i]
		default:
			cells[to] = g.apply(expr.OpAdd, cells[to], from[i])
		}
	}
	for i := range cells {
		if cells[i] == nil {
			cells[i] = given(new(float64))
		}
	}
}

// compute works a number out afresh, and its bounds if it is timed.
func (n *number) compute() {
	if n.weights != nil {
		sum := 0.0
		for i, arg := range n.args {
			sum += float64(n.weights[i] * *arg.value)
		}
		*n.value = sum
		return
	}
	a, b, c := n.args[0], n.args[min(1, len(n.args)-1)], n.args[len(n.args)-1]
	*n.value = n.op.Apply(*a.value, *b.value, *c.value)
	if n.timed {
		*n.low, *n.high = bound(n.op, interval{*a.low, *a.high}, interval{*b.low, *b.high}, interval{*c.low, *c.high})
	}
}

// timedPart lists the timed numbers that the roots are made of, each after its arguments.
func timedPart(roots ...*number) (part []*number) {
	seen := map[*number]bool{}
	var visit func([]*number)
	visit = func(numbers []*number) {
		for _, n := range numbers {
			if n.timed && n.args != nil && !seen[n] {
				seen[n] = true
				visit(n.args)
				part = append(part, n)
			}
		}
	}
	visit(roots)
	return part
}
