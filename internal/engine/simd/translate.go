package simd

import (
	"unsafe"

	"github.com/kermack/kermack/internal/engine/simd/jit"
)

// mostOperations in one graph keeps compiled code near the size of the processor's caches.
const mostOperations = 4000

// A translator adds instructions to a graph, cell by cell.
type translator struct {
	*jit.Graph
	lanes int
	twins map[*float64]*float64
}

func at(first *float64, i int) uintptr { return uintptr(unsafe.Pointer(first)) + uintptr(8*i) }

func (t translator) load(first *float64, i int) *jit.Value {
	if twin := t.twins[(*float64)(unsafe.Add(unsafe.Pointer(first), 8*i))]; twin != nil {
		return t.Load(at(twin, 0))
	}
	return t.Load(at(first, i))
}

// add reports whether the instruction has a native form, and there was room for it.
func (t translator) add(in *instruction) bool {
	switch code := in.opcode; {
	case t.Size()+in.n/t.lanes*max(in.rows, 1)*(in.inner+1) > mostOperations:
		return false
	case code >= codeCombination1 && code <= codeLaneProduct:
		t.product(in)
	case code == codeStepError:
		t.stepError(in)
	case code >= codeCopy && code <= codeSelect || code >= codeAddAdd && code <= codeMulFrom:
		for cell := range in.n / t.lanes {
			i := cell * t.lanes
			t.Store(at(in.dst, i), t.operation(code, t.load(in.a, i), t.load(in.b, i), t.load(in.c, i)), cell)
		}
	default:
		return false
	}
	return true
}

func (t translator) operation(code opcode, a, b, c *jit.Value) *jit.Value {
	switch code {
	case codeCopy:
		return a
	case codeAdd, codeSub, codeMul:
		return t.Do(jit.Add+jit.Op(code-codeAdd), a, b)
	case codeDiv:
		return t.Do(jit.And, t.Do(jit.Div, a, b), t.Do(jit.NotEqual, t.Do(jit.Or, a, b), t.Zero()))
	case codeClamp:
		return t.Do(jit.Max, t.Zero(), a)
	case codeMin, codeMax: // all ones is a NaN
		return t.Do(jit.Or, t.Do(jit.Min+jit.Op(code-codeMin), a, b), t.Do(jit.Unordered, a, b))
	case codeLess, codeLessEqual, codeEqual:
		return t.Do(jit.Or, t.Do(jit.And, t.Do(jit.Less+jit.Op(code-codeLess), a, b), t.One()), t.Do(jit.Unordered, a, b))
	case codeSelect:
		holds := t.Do(jit.NotEqual, a, t.Zero())
		return t.Do(jit.Or, t.Do(jit.Or, t.Do(jit.And, holds, b), t.Do(jit.AndNot, holds, c)), t.Do(jit.Unordered, a, a))
	}
	first, second := (code-codeAddAdd)/4, (code-codeAddAdd)%4
	inner := t.operation(codeAdd+first, a, b, nil)
	if second == codeAddFrom-codeAddAdd {
		return t.Do(jit.Sub, c, inner)
	}
	return t.operation(codeAdd+second, inner, c, nil)
}

func (t translator) product(in *instruction) {
	const abreast = 8 // sums in flight: two start each cycle, and each takes four
	cells, rowStride := in.n/t.lanes, in.n
	weight := func(i int) *jit.Value {
		switch t.twins[(*float64)(unsafe.Add(unsafe.Pointer(in.a), 8*i))] {
		case Zero:
			return t.Zero()
		case One:
			return t.One()
		}
		return t.Uniform(at(in.a, i))
	}
	if in.opcode == codeLaneProduct {
		rowStride, weight = in.stride, func(i int) *jit.Value { return t.load(in.a, i*t.lanes) }
	}
	for cell := range cells {
		for first := 0; first < in.rows; first += abreast {
			sums := t.Dots(min(abreast, in.rows-first), in.inner, func(row, k int) (a, b *jit.Value) {
				return weight((first+row)*in.inner + k), t.load(in.b, k*in.stride+cell*t.lanes)
			})
			for row, sum := range sums {
				t.Store(at(in.dst, (first+row)*rowStride+cell*t.lanes), sum, (first+row)*cells+cell)
			}
		}
	}
}

// stepError is the native form of plainStepError.
func (t translator) stepError(in *instruction) {
	absolute, relative, inverse := t.Uniform(at(in.dst, 0)), t.Uniform(at(in.dst, 1)), t.Uniform(at(in.dst, 2))
	least, worst, sum := t.Zero(), t.Zero(), t.Zero()
	for i := 0; i < in.rows*in.n; i += in.n {
		after := t.load(in.c, i)
		tolerance := t.Do(jit.Add, t.Do(jit.Mul, t.Do(jit.Max, after, t.load(in.b, i)), relative), absolute)
		ratio := t.Do(jit.Mul, t.Do(jit.SubBits, inverse, tolerance), t.load(in.a, i))
		square := t.Do(jit.Mul, ratio, ratio)
		least, worst, sum = t.Do(jit.Min, least, after), t.Do(jit.Max, worst, square), t.Do(jit.Add, sum, square)
		t.Abreast(sum, least, worst)
	}
	for k, found := range []*jit.Value{least, worst, sum} {
		t.Store(at(in.dst, Line+k*in.n), found, 1<<30)
	}
}
