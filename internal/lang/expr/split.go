package expr

// A splitter takes the graph of a [Survey] apart into single numbers, called terms. Equal terms become one.
type splitter struct {
	survey    *Survey
	terms     map[*Node][]int32 // of each cell
	constants map[float64]int32
	computed  map[instruction]int32 // the term of each instruction, which is listed without its result
	givens    []*Node
	values    []float64 // of each term, if it is a constant
}

func (sp *splitter) newTerm(value float64) int32 {
	sp.values = append(sp.values, value)
	return int32(len(sp.values) - 1)
}

func (sp *splitter) constant(value float64) int32 {
	if sp.constants[value] == 0 {
		sp.constants[value] = sp.newTerm(value)
	}
	return sp.constants[value]
}

func (sp *splitter) apply(op Op, a, b, c int32) int32 {
	key := instruction{op: op, a: a, b: b, c: c}
	if sp.computed[key] == 0 {
		sp.computed[key] = sp.newTerm(0)
		sp.survey.code = append(sp.survey.code, instruction{op, a, b, c, sp.computed[key]})
	}
	return sp.computed[key]
}

// split returns the term of each cell of a node. A lookup must not depend on the time.
func (sp *splitter) split(n *Node) (terms []int32) {
	if known, ok := sp.terms[n]; ok {
		return known
	}
	switch {
	case n.IsConst():
		for _, value := range n.Values {
			terms = append(terms, sp.constant(value))
		}
	case n.Kind == KindGather:
		whole := sp.split(n.Args[0])
		for _, from := range n.Index {
			terms = append(terms, whole[from])
		}
	case n.Pace < PerMoment:
		for range n.Size {
			terms = append(terms, sp.newTerm(0))
		}
		sp.givens = append(sp.givens, n)
		sp.survey.givens = append(sp.survey.givens, terms...)
	case n.Kind == KindInput:
		terms = make([]int32, n.Size)
	case n.Kind == KindConcat:
		for _, part := range n.Args {
			terms = append(terms, sp.split(part)...)
		}
	case n.Kind == KindMap:
		last := len(n.Args) - 1
		a, b, c := sp.split(n.Args[0]), sp.split(n.Args[min(1, last)]), sp.split(n.Args[last])
		for i := range n.Size {
			terms = append(terms, sp.apply(n.Op, a[i], b[i], c[i]))
		}
	default:
		terms = sp.splitSums(n)
	}
	sp.terms[n] = terms
	return terms
}

// splitSums splits a scatter or a mix.
func (sp *splitter) splitSums(n *Node) []int32 {
	sums := make([]int32, n.Size)
	for i := range sums {
		sums[i] = sp.constant(0)
	}
	add := func(cell int, term int32) { sums[cell] = sp.apply(OpAdd, sums[cell], term, term) }
	if n.Kind == KindScatter {
		for i, term := range sp.split(n.Args[0]) {
			if n.Index[i] >= 0 {
				add(int(n.Index[i]), term)
			}
		}
		return sums
	}
	matrix, x := sp.split(n.Args[0]), sp.split(n.Args[1])
	rows := len(matrix) / n.Terms
	for i := range sums {
		outer, row, inner := i/n.Inner/rows, i/n.Inner%rows, i%n.Inner
		for j, weight := range matrix[row*n.Terms:][:n.Terms] {
			factor := x[(outer*n.Terms+j)*n.Inner+inner]
			add(i, sp.apply(OpMul, weight, factor, factor))
		}
	}
	return sums
}
