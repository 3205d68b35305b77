package simd

import (
	"unsafe"

	"github.com/kermack/kermack/internal/engine/simd/jit"
)

// maxOperations in one graph keeps compiled code near the size of the processor's caches.
const maxOperations = 4000

// A translator adds instructions to a jit.Graph, cell by cell. Each must give the same bits as its kernel.
type translator struct {
	graph   *jit.Graph
	lanes   int
	aliases map[*float64]*float64 // see Set.Hot
}

// addressOf returns the address of element i of an array.
func addressOf(first *float64, i int) uintptr {
	return uintptr(unsafe.Pointer(first)) + uintptr(valueSize*i)
}

// alias returns the alias of element i of an array, or nil.
func (t translator) alias(first *float64, i int) *float64 {
	return t.aliases[(*float64)(unsafe.Add(unsafe.Pointer(first), valueSize*i))]
}

// load returns the cell that begins at element i of an array.
func (t translator) load(first *float64, i int) *jit.Value {
	if alias := t.alias(first, i); alias != nil {
		return t.graph.Load(addressOf(alias, 0))
	}
	return t.graph.Load(addressOf(first, i))
}

// add translates an instruction. It reports false if that has no translation, or the graph has no room for it.
func (t translator) add(in *instruction) bool {
	cells := in.n / t.lanes
	operations := cells * max(in.rows, 1) * (in.inner + 1) // roughly
	if t.graph.Size()+operations > maxOperations {
		return false
	}
	isBetween := func(first, last opcode) bool { return first <= in.opcode && in.opcode <= last }
	switch {
	case isBetween(codeCombination1, codeLaneProduct):
		t.product(in)
	case in.opcode == codeStepError:
		t.stepError(in)
	case isBetween(codeCopy, codeSelect), isBetween(codeAddAdd, codeMulReverseSub):
		for cell := range cells {
			i := cell * t.lanes
			result := t.operation(in.opcode, t.load(in.a, i), t.load(in.b, i), t.load(in.c, i))
			t.graph.Store(addressOf(in.dst, i), result, cell)
		}
	default:
		return false
	}
	return true
}

// operation translates one cell of Map or Fused, as expr.Op.Apply defines it.
func (t translator) operation(code opcode, a, b, c *jit.Value) *jit.Value {
	g := t.graph
	// propagateNaN returns the result, or NaN where x or y is NaN: a mask of all ones is a NaN.
	propagateNaN := func(result, x, y *jit.Value) *jit.Value { return g.Do(jit.Or, result, g.Do(jit.Unordered, x, y)) }
	switch code {
	case codeCopy:
		return a
	case codeAdd, codeSub, codeMul:
		return g.Do(jit.Add+jit.Op(code-codeAdd), a, b)
	case codeDiv: // 0/0 is 0
		notBothZero := g.Do(jit.NotEqual, g.Do(jit.Or, a, b), g.Zero())
		return g.Do(jit.And, g.Do(jit.Div, a, b), notBothZero)
	case codeClamp:
		return g.Do(jit.Max, g.Zero(), a)
	case codeMin, codeMax:
		return propagateNaN(g.Do(jit.Min+jit.Op(code-codeMin), a, b), a, b)
	case codeLess, codeLessEqual, codeEqual:
		holds := g.Do(jit.Less+jit.Op(code-codeLess), a, b)
		return propagateNaN(g.Do(jit.And, holds, g.One()), a, b)
	case codeSelect:
		holds := g.Do(jit.NotEqual, a, g.Zero())
		return propagateNaN(g.Do(jit.Or, g.Do(jit.And, holds, b), g.Do(jit.AndNot, holds, c)), a, a)
	}
	// What remains is a fused pair.
	first, second := (code-codeAddAdd)/fusedVariants, (code-codeAddAdd)%fusedVariants
	inner := t.operation(codeAdd+first, a, b, nil)
	if second == codeAddReverseSub-codeAddAdd {
		return g.Do(jit.Sub, c, inner)
	}
	return t.operation(codeAdd+second, inner, c, nil)
}

// product translates Product and LaneProduct.
func (t translator) product(in *instruction) {
	const interleaved = 8 // sums in flight: two multiply-adds start in each cycle, and each takes four
	cells := in.n / t.lanes
	rowStride := in.n // of dst
	if in.opcode == codeLaneProduct {
		rowStride = in.stride
	}
	for cell := range cells {
		for first := 0; first < in.rows; first += interleaved {
			sums := t.graph.DotProducts(min(interleaved, in.rows-first), in.inner, func(row, k int) (weight, x *jit.Value) {
				return t.weight(in, (first+row)*in.inner+k), t.load(in.b, k*in.stride+cell*t.lanes)
			})
			for i, sum := range sums {
				row := first + i
				t.graph.Store(addressOf(in.dst, row*rowStride+cell*t.lanes), sum, row*cells+cell)
			}
		}
	}
}

// weight returns entry i of the matrix of a product.
func (t translator) weight(in *instruction, i int) *jit.Value {
	if in.opcode == codeLaneProduct {
		return t.load(in.a, i*t.lanes)
	}
	switch t.alias(in.a, i) {
	case Zero:
		return t.graph.Zero()
	case One:
		return t.graph.One()
	}
	return t.graph.Broadcast(addressOf(in.a, i))
}

// stepError translates plainStepError.
func (t translator) stepError(in *instruction) {
	const lastRank = 1 << 30 // its results depend on every cell, so they are stored after all others
	g := t.graph
	constant := func(i int) *jit.Value { return g.Broadcast(addressOf(in.dst, i)) }
	atol, rtol, magic := constant(0), constant(1), constant(2)
	least, maxSquare, sum := g.Zero(), g.Zero(), g.Zero()
	for i := 0; i < in.rows*in.n; i += in.n {
		after := t.load(in.c, i)
		larger := g.Do(jit.Max, after, t.load(in.b, i))
		tolerance := g.Do(jit.Add, g.Do(jit.Mul, larger, rtol), atol)
		ratio := g.Do(jit.Mul, g.Do(jit.SubBits, magic, tolerance), t.load(in.a, i))
		square := g.Do(jit.Mul, ratio, ratio)
		least = g.Do(jit.Min, least, after)
		maxSquare = g.Do(jit.Max, maxSquare, square)
		sum = g.Do(jit.Add, sum, square)
		g.Interleave(sum, least, maxSquare)
	}
	for row, result := range []*jit.Value{least, maxSquare, sum} {
		g.Store(addressOf(in.dst, Line+row*in.n), result, lastRank)
	}
}
