// Package jit turns straight-line arithmetic on vectors into x86-64 machine
// code, so that values stay in registers where kernels would pass them through memory.
package jit

import (
	"cmp"
	"slices"
	"unsafe"
)

// Op is an operation of the processor.
type Op uint8

// The operations. A comparison gives all ones where it holds, and zeros elsewhere.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Min
	Max
	SubBits // as integers
	And
	Or
	AndNot // b, without the bits of a
	Less
	LessEqual
	Equal
	NotEqual // or unordered
	Unordered
	fma // args[0] + args[1] × args[2], rounded once
	load
)

// Value is a vector in a Graph.
type Value struct {
	op      Op
	args    []*Value
	abreast []*Value // the values that are worked out together, itself among them

	home     place // where memory holds it, if anywhere
	stores   []uintptr
	uses     []int // the steps that read it, of those still to come
	register int   // -1 if it is in none
	listed   bool
}

// A place is an address, and how a vector lies there.
type place struct {
	address uintptr
	kind    placeKind
}

type placeKind uint8

const (
	nowhere placeKind = iota
	perLane           // the lanes side by side: each turn of the loop takes the next vector
	uniform           // one number for all lanes
	scratch           // one vector, for this turn of the loop
	spread            // one vector, for all turns
)

// Graph is the work to do for one vector of lanes.
type Graph struct {
	memory   map[place]*Value
	products map[[2]*Value]*Value
	written  []write
	size     int
	function *Function
}

type write struct {
	address uintptr
	value   *Value
	rank    int
}

// Size counts the operations.
func (g *Graph) Size() int { return g.size }

func (g *Graph) value(op Op, args ...*Value) *Value {
	g.size++
	return &Value{op: op, args: args, register: -1}
}

func (g *Graph) read(p place) *Value {
	if g.memory[p] == nil {
		g.memory[p] = &Value{op: load, home: p, register: -1}
	}
	return g.memory[p]
}

// Load is the lanes that begin at an address.
func (g *Graph) Load(address uintptr) *Value { return g.read(place{address, perLane}) }

// Uniform is the number at an address, in every lane. Nothing may store there.
func (g *Graph) Uniform(address uintptr) *Value { return g.read(g.function.spread(address)) }

// Zero is 0.
func (g *Graph) Zero() *Value { return g.Uniform(uintptr(unsafe.Pointer(&g.function.scratch[0]))) }

// One is 1.
func (g *Graph) One() *Value { return g.Uniform(uintptr(unsafe.Pointer(&g.function.scratch[1]))) }

// Do is a op b. A product that two kernels each work out is made once.
func (g *Graph) Do(op Op, a, b *Value) *Value {
	if op != Mul {
		return g.value(op, a, b)
	}
	if g.products[[2]*Value{a, b}] == nil {
		g.products[[2]*Value{a, b}] = g.value(op, a, b)
	}
	return g.products[[2]*Value{a, b}]
}

// Dots is, for each of some rows, the sum of the products of so many pairs, in
// order, each step rounded once. The rows are worked out in step, so that the
// processor need not wait for one sum's last term before it adds the next.
// A weight a that is One takes no product, and one that is Zero leaves its term out.
func (g *Graph) Dots(rows, terms int, pair func(row, k int) (a, b *Value)) (sums []*Value) {
	for k := range terms {
		next := make([]*Value, rows)
		for row := range next {
			switch a, b := pair(row, k); {
			case k == 0 && a == g.One() && rows == 1:
				next[row] = b
			case k == 0:
				next[row] = g.value(Mul, a, b)
			case a == g.Zero() && rows == 1:
				next[row] = sums[row]
			case a == g.One():
				next[row] = g.Do(Add, sums[row], b)
			default:
				next[row] = g.value(fma, sums[row], a, b)
			}
		}
		if rows > 1 {
			g.Abreast(next...)
		}
		sums = next
	}
	return sums
}

// Abreast asks for values that do not depend on each other to be worked out together.
func (*Graph) Abreast(values ...*Value) {
	for _, v := range values {
		v.abreast = values
	}
}

// Store puts lanes at an address. Stores are worked out in the order of their
// ranks, so those that share values should share a rank.
func (g *Graph) Store(address uintptr, v *Value, rank int) {
	g.memory[place{address, perLane}] = v
	g.written = append(g.written, write{address, v, rank})
}

// schedule lists what the needed stores depend on, each value after its arguments.
func (g *Graph) schedule(needed func(address uintptr) bool) (steps []*Value) {
	var last []write
	seen := map[uintptr]bool{}
	for _, w := range slices.Backward(g.written) {
		if !seen[w.address] && needed(w.address) {
			last, w.value.stores = append(last, w), append(w.value.stores, w.address)
		}
		seen[w.address] = true
	}
	slices.Reverse(last)
	slices.SortStableFunc(last, func(a, b write) int { return cmp.Compare(a.rank, b.rank) })
	var list func(v *Value)
	list = func(v *Value) {
		if v.listed || v.op == load && v.stores == nil {
			return
		}
		together := v.abreast
		if together == nil {
			together = []*Value{v}
		}
		for _, v := range together {
			v.listed = true
			for _, arg := range v.args {
				list(arg)
			}
		}
		for _, v := range together {
			for _, arg := range v.args {
				arg.uses = append(arg.uses, len(steps))
			}
			steps = append(steps, v)
		}
	}
	for _, w := range last {
		list(w.value)
	}
	return steps
}
