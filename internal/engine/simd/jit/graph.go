package jit

// Op is an operation of the processor on two vectors, a and b.
type Op uint8

// The operations. A comparison gives a mask: all ones where it holds, and zeros elsewhere.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Min     // b if either is NaN, or both are zero
	Max     // likewise
	SubBits // a − b, as 64-bit integers
	And
	Or
	AndNot // b &^ a
	Less
	LessEqual
	Equal
	NotEqual  // holds if either is NaN
	Unordered // holds only if either is NaN

	fma  // args[0] + args[1] × args[2], rounded once
	load // from the value's home
)

// Value is a vector in a Graph.
type Value struct {
	op    Op
	args  []*Value
	group []*Value // the values that it is interleaved with, itself among them

	// The scheduler sets these, and the allocator uses them up.
	scheduled bool
	stores    []uintptr // the addresses that it must be stored to
	uses      []int     // the steps that have yet to read it, in order

	register int      // that holds it, or noRegister
	home     location // where memory holds it, if anywhere
}

const noRegister = -1

// A location is an address, and the way that a vector is read from it.
type location struct {
	address uintptr
	kind    locationKind
}

type locationKind uint8

const (
	nowhere   locationKind = iota
	perLane                // all lanes side by side: each iteration of the loop takes the next vector
	scalar                 // one number, broadcast to all lanes
	spillSlot              // one vector, valid within an iteration
	splatSlot              // one vector of copies of a scalar, valid in all iterations
)

// Graph is the work to do for one vector of lanes.
type Graph struct {
	function *Function
	memory   map[location]*Value  // what each location holds after the stores so far
	products map[[2]*Value]*Value // by their operands
	stores   []store
	size     int
}

// A store is one call of Graph.Store.
type store struct {
	address uintptr
	value   *Value
	rank    int
}

// Size returns the number of operations so far, without loads and stores.
func (g *Graph) Size() int { return g.size }

func (g *Graph) newValue(op Op, args ...*Value) *Value {
	g.size++
	return &Value{op: op, args: args, register: noRegister}
}

func (g *Graph) read(from location) *Value {
	if g.memory[from] == nil {
		g.memory[from] = &Value{op: load, home: from, register: noRegister}
	}
	return g.memory[from]
}

// Load returns the lanes that begin at an address.
func (g *Graph) Load(address uintptr) *Value { return g.read(location{address, perLane}) }

// Broadcast returns the number at an address, in every lane. The function must not store to that address.
func (g *Graph) Broadcast(address uintptr) *Value { return g.read(g.function.scalarLocation(address)) }

// Zero returns 0 in every lane.
func (g *Graph) Zero() *Value { return g.Broadcast(addressOf(&g.function.scratch[zeroIndex])) }

// One returns 1 in every lane.
func (g *Graph) One() *Value { return g.Broadcast(addressOf(&g.function.scratch[oneIndex])) }

// Do returns a op b. Two kernels often need the same product, so products are computed only once.
func (g *Graph) Do(op Op, a, b *Value) *Value {
	if op != Mul {
		return g.newValue(op, a, b)
	}
	operands := [2]*Value{a, b}
	if g.products[operands] == nil {
		g.products[operands] = g.newValue(op, a, b)
	}
	return g.products[operands]
}

// DotProducts returns the sum of weight × x over k for each row, adding the terms in order by fused multiply-add.
// The rows are interleaved, so that the processor need not wait for one term of a sum before it starts on the next.
// A weight that is One saves the multiplication. In a single row, a weight that is Zero drops its term, unless that is the first.
func (g *Graph) DotProducts(rows, terms int, term func(row, k int) (weight, x *Value)) (sums []*Value) {
	for k := range terms {
		next := make([]*Value, rows)
		for row := range next {
			weight, x := term(row, k)
			switch {
			case k == 0 && weight == g.One() && rows == 1:
				next[row] = x
			case k == 0:
				next[row] = g.newValue(Mul, weight, x)
			case weight == g.Zero() && rows == 1:
				next[row] = sums[row]
			case weight == g.One():
				next[row] = g.Do(Add, sums[row], x)
			default:
				next[row] = g.newValue(fma, sums[row], weight, x)
			}
		}
		if rows > 1 {
			g.Interleave(next...)
		}
		sums = next
	}
	return sums
}

// Interleave asks the scheduler to compute some values one right after another. They must not depend on each other.
func (*Graph) Interleave(values ...*Value) {
	for _, v := range values {
		v.group = values
	}
}

// Store writes v to the lanes that begin at an address. Stores are computed in the order
// of their ranks, so those that share operands should share a rank, to keep few values live.
func (g *Graph) Store(address uintptr, v *Value, rank int) {
	g.memory[location{address, perLane}] = v
	g.stores = append(g.stores, store{address: address, value: v, rank: rank})
}
