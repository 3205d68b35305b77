package gillespie

import "github.com/kermack/kermack/internal/lang/expr"

// A scalar is one cell of a node of the model's graphs. It is an input, an operation on its arguments, or a weighted sum of them.
type scalar struct {
	order   int // its index in graph.computed
	op      expr.Op
	args    []*scalar // nil for an input
	weights []float64 // not nil for a weighted sum

	value     *float64
	low, high *float64 // bounds over the clock's interval; the same pointer as value unless the scalar is timed

	constant bool
	// linear marks a count, or a sum of counts with constant weights. Each event of a reaction changes it by the same amount.
	linear bool
	timed  bool // it depends on time

	dependents   []dependent
	propensityOf []int // the reactions that have it as their propensity
	isCondition  bool  // of a when rule
	isOptional   bool  // it is the condition of a trigger with no rule, which is not due while it is undefined
}

// A dependent is a link from a scalar to one that reads it.
type dependent struct {
	scalar *scalar
	weight float64 // in a weighted sum; otherwise 0
}

// A graph is the dependency graph of a system's scalars.
type graph struct {
	computed      []*scalar // all but the inputs, in topological order
	cells         map[*expr.Node][]*scalar
	segmentValues func(*expr.Node) []float64 // see New
	size          int                        // scalars and links, to compare with MaxSize
}

// inputScalar returns a scalar that reads memory which someone else writes.
func inputScalar(value *float64) *scalar { return &scalar{value: value, low: value, high: value} }

// add gives a computed scalar its memory, and links its arguments to it.
func (g *graph) add(n *scalar) *scalar {
	n.order = len(g.computed)
	n.value = new(float64)
	n.low, n.high = n.value, n.value
	for i, arg := range n.args {
		n.timed = n.timed || arg.timed
		link := dependent{scalar: n}
		if n.weights != nil {
			link.weight = n.weights[i]
		}
		arg.dependents = append(arg.dependents, link)
	}
	if n.timed {
		n.low, n.high = new(float64), new(float64)
	}
	g.size += 1 + len(n.args)
	if g.size > MaxSize {
		panic(errTooLarge)
	}
	g.computed = append(g.computed, n)
	return n
}

// apply adds an operation. A sum or a difference of linear scalars is linear.
func (g *graph) apply(op expr.Op, args ...*scalar) *scalar {
	bothLinear := args[0].linear && args[len(args)-1].linear
	switch {
	case op == expr.OpAdd && bothLinear:
		return g.add(&scalar{args: args, weights: []float64{1, 1}, linear: true})
	case op == expr.OpSub && bothLinear:
		return g.add(&scalar{args: args, weights: []float64{1, -1}, linear: true})
	}
	return g.add(&scalar{op: op, args: args})
}

// dot adds Σ weights[i] × terms[i]. It gathers the linear terms that have constant weights into one scalar.
func (g *graph) dot(weights, terms []*scalar) *scalar {
	linear := &scalar{weights: []float64{}, linear: true}
	var nonlinear *scalar
	for i, term := range terms {
		weight := weights[i]
		switch {
		case weight.constant && *weight.value == 0:
		case weight.constant && term.linear:
			linear.args = append(linear.args, term)
			linear.weights = append(linear.weights, *weight.value)
		case nonlinear == nil:
			nonlinear = g.apply(expr.OpMul, weight, term)
		default:
			nonlinear = g.apply(expr.OpAdd, nonlinear, g.apply(expr.OpMul, weight, term))
		}
	}
	if nonlinear == nil {
		return g.add(linear)
	}
	return g.apply(expr.OpAdd, nonlinear, g.add(linear))
}

// scalarize returns a scalar for each cell of a node, and adds those that the graph lacks.
func (g *graph) scalarize(n *expr.Node) []*scalar {
	if g.cells[n] != nil {
		return g.cells[n]
	}
	cells := make([]*scalar, n.Size)
	g.cells[n] = cells
	if n.Pace < expr.PerMoment || n.Kind == expr.KindInput {
		values := n.Values
		if !n.IsConst() {
			values = g.segmentValues(n)
		}
		for i := range cells {
			cells[i] = inputScalar(&values[i])
			cells[i].constant = n.IsConst()
		}
		return cells
	}
	args := make([][]*scalar, len(n.Args))
	for i, arg := range n.Args {
		args[i] = g.scalarize(arg)
	}
	switch n.Kind {
	case expr.KindMap:
		for i := range cells {
			operands := make([]*scalar, len(args))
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
			copy(rest, part)
			rest = rest[len(part):]
		}
	case expr.KindScatter:
		g.scatter(cells, args[0], n.Index)
	case expr.KindMix:
		g.mix(cells, args[0], args[1], n.Terms, n.Inner)
	}
	return cells
}

// scatter makes cells[j] the sum of the from[i] whose index[i] is j.
func (g *graph) scatter(cells, from []*scalar, index []int32) {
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
			cells[i] = inputScalar(new(float64))
		}
	}
}

// mix makes cells[outer, row, k] = Σ_j matrix[row, j] x[outer, j, k], where j takes terms values and k takes inner.
func (g *graph) mix(cells, matrix, x []*scalar, terms, inner int) {
	rows := len(matrix) / terms
	column := make([]*scalar, terms)
	for i := range cells {
		outer, row, k := i/inner/rows, i/inner%rows, i%inner
		for j := range column {
			column[j] = x[(outer*terms+j)*inner+k]
		}
		cells[i] = g.dot(matrix[row*terms:], column)
	}
}

// compute recomputes a scalar from its arguments, with its bounds if it is timed.
func (n *scalar) compute() {
	if n.weights != nil {
		sum := 0.0
		for i, arg := range n.args {
			sum += float64(n.weights[i] * *arg.value) // the conversion prevents a fused multiply-add
		}
		*n.value = sum
		return
	}
	// An operation ignores the operands that it does not have, so the last may stand in for them.
	a, b, c := n.args[0], n.args[min(1, len(n.args)-1)], n.args[len(n.args)-1]
	*n.value = n.op.Apply(*a.value, *b.value, *c.value)
	if !n.timed {
		return
	}
	var bounds expr.Interval
	if n.op == expr.OpMul && a == b {
		bounds = a.bounds().Square()
	} else {
		bounds = n.op.Enclose(a.bounds(), b.bounds(), c.bounds())
	}
	*n.low, *n.high = bounds.Low, bounds.High
}

func (n *scalar) bounds() expr.Interval { return expr.Interval{Low: *n.low, High: *n.high} }

// timedScalars lists the computed scalars that depend on time, among the roots and what they read, in topological order.
func timedScalars(roots ...*scalar) (timed []*scalar) {
	seen := map[*scalar]bool{}
	var visit func([]*scalar)
	visit = func(scalars []*scalar) {
		for _, n := range scalars {
			if n.timed && n.args != nil && !seen[n] {
				seen[n] = true
				visit(n.args)
				timed = append(timed, n)
			}
		}
	}
	visit(roots)
	return timed
}
