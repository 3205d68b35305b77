package simd

import (
	"runtime"
	"slices"
	"unsafe"

	"github.com/kermack/kermack/internal/simd/native"
)

const (
	// warmUp is how often code runs before it is compiled: about as long as compiling takes.
	warmUp = 1000
	// mostOperations keeps compiled code within the processor's caches.
	mostOperations = 6000
)

// Hot returns code that does the same, bit for bit, but compiles itself to
// machine code once it has run often. Its registers must all be whole cells of
// so many lanes. Afterwards only the results are sure to have been written.
func (s *Set) Hot(code Code, lanes int, results ...[]float64) Code {
	if s.run == nil || lanes%Line != 0 {
		return code
	}
	runs := 0
	return Code{{run: func(self *instruction, n int) int {
		if runs++; runs == warmUp {
			if code = s.compile(code, lanes, results); len(code) == 1 {
				*self = code[0]
			}
		}
		code.Run()
		return n - 1
	}}}
}

// compile replaces each stretch of instructions that has a native form.
func (s *Set) compile(code Code, lanes int, results [][]float64) (compiled Code) {
	isResult := func(address uintptr) bool {
		return slices.ContainsFunc(results, func(r []float64) bool { return address-at(unsafe.SliceData(r), 0) < uintptr(8*len(r)) })
	}
	for len(code) > 0 {
		g, n := native.NewGraph(), 0
		for n < len(code) && g.Size()+code[n].operations(lanes) <= mostOperations && code[n].translate(g, lanes) {
			n++
		}
		stretch := code[:max(n, 1)]
		code = code[len(stretch):]
		needed := isResult
		if len(code) > 0 {
			needed = func(uintptr) bool { return true }
		}
		if n > 1 {
			if f := g.Compile(s.width, lanes, needed); f != nil {
				stretch = calling(f, stretch)
			}
		}
		compiled = append(compiled, stretch...)
	}
	return compiled
}

func calling(f *native.Function, original Code) Code {
	return Code{{run: func(_ *instruction, n int) int {
		f.Call()
		runtime.KeepAlive(original) // and so the memory that f has the addresses of
		return n - 1
	}}}
}

func at(first *float64, i int) uintptr { return uintptr(unsafe.Pointer(first)) + uintptr(8*i) }

func (in *instruction) operations(lanes int) int {
	return in.n / lanes * max(in.rows, 1) * (in.inner + 1)
}

// translate adds an instruction to a graph, cell by cell, if it has a native form.
func (in *instruction) translate(g *native.Graph, lanes int) bool {
	switch code := in.opcode; {
	case code >= codeCombination1 && code <= codeLaneProduct:
		in.translateProduct(g, lanes)
	case code >= codeCopy && code <= codeClamp || code >= codeAddAdd && code <= codeMulFrom:
		for cell := range in.n / lanes {
			i := cell * lanes
			g.Store(at(in.dst, i), nativeMap(g, code, g.Load(at(in.a, i)), g.Load(at(in.b, i)), g.Load(at(in.c, i))), cell)
		}
	default:
		return false
	}
	return true
}

func (in *instruction) translateProduct(g *native.Graph, lanes int) {
	const abreast = 4
	cells, rowStride := in.n/lanes, in.n
	weight := func(i int) *native.Value { return g.Uniform(at(in.a, i)) }
	if in.opcode == codeLaneProduct {
		rowStride, weight = in.stride, func(i int) *native.Value { return g.Load(at(in.a, i*lanes)) }
	}
	for cell := range cells {
		for first := 0; first < in.rows; first += abreast {
			sums := g.Dots(min(abreast, in.rows-first), in.inner, func(row, k int) (a, b *native.Value) {
				return weight((first+row)*in.inner + k), g.Load(at(in.b, k*in.stride+cell*lanes))
			})
			for row, sum := range sums {
				g.Store(at(in.dst, (first+row)*rowStride+cell*lanes), sum, (first+row)*cells+cell)
			}
		}
	}
}

func nativeMap(g *native.Graph, code opcode, a, b, c *native.Value) *native.Value {
	switch code {
	case codeCopy:
		return a
	case codeAdd, codeSub, codeMul:
		return g.Do(native.Add+native.Op(code-codeAdd), a, b)
	case codeDiv:
		return g.Do(native.And, g.Do(native.Div, a, b), g.Do(native.NotEqual, g.Do(native.Or, a, b), g.Zero()))
	case codeClamp:
		return g.Do(native.Max, g.Zero(), a)
	case codeMin, codeMax: // all ones is a NaN
		return g.Do(native.Or, g.Do(native.Min+native.Op(code-codeMin), a, b), g.Do(native.Unordered, a, b))
	}
	first, second := (code-codeAddAdd)/4, (code-codeAddAdd)%4
	inner := nativeMap(g, codeAdd+first, a, b, nil)
	if second == codeAddFrom-codeAddAdd {
		return g.Do(native.Sub, c, inner)
	}
	return nativeMap(g, codeAdd+second, inner, c, nil)
}
