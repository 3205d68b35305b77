package simd

import (
	"math"
	"runtime"
	"slices"
	"time"
	"unsafe"

	"github.com/kermack/kermack/internal/engine/simd/jit"
)

const (
	warmUp = 1000 // runs of code before it is compiled: about as long as compiling takes
	trial  = 256  // runs after that, in which the compiled code and the kernels take turns
	turn   = 8    // runs, so that each has the caches to itself, and both the same load on the machine
)

// Zero and One are the twins of a product's weights that never change. What a Zero weighs is taken to be finite.
var Zero, One = new(0.0), new(1.0)

// A Phase is code, and the registers that are read after it.
type Phase struct {
	Code    Code
	Results [][]float64
}

// Hot returns code that does the same as the phases, bit for bit, but compiles
// itself to machine code once it has run often. Afterwards only the results are
// sure to have been written. All registers must be whole cells of so many lanes.
// twins maps the first lane of a cell to that of another which always equals it.
//
// Compiled code that outgrows the processor's caches can be slower than the kernels, by
// a third or more. So both are timed at their real work, and the faster is kept.
func (s *Set) Hot(lanes int, twins map[*float64]*float64, phases ...Phase) Code {
	var code Code
	for _, phase := range phases {
		code = append(code, phase.Code...)
	}
	if s.run == nil || lanes%Line != 0 {
		return code
	}
	runs, forms, fastest := 0, [2]Code{code}, [2]time.Duration{math.MaxInt64, math.MaxInt64}
	return Code{{run: func(self *instruction, n int) int {
		runs++
		if runs < warmUp || runs > warmUp+trial {
			code.Run()
			return n - 1
		}
		if runs == warmUp {
			forms[1] = s.compile(lanes, twins, phases)
		}
		form, began := runs/turn%2, time.Now()
		forms[form].Run()
		fastest[form] = min(fastest[form], time.Since(began))
		if runs == warmUp+trial && fastest[1] <= fastest[0] {
			code = forms[1]
			if len(code) == 1 {
				*self = code[0]
			}
		}
		return n - 1
	}}}
}

// compile replaces each stretch of instructions that have a native form.
func (s *Set) compile(lanes int, twins map[*float64]*float64, phases []Phase) (compiled Code) {
	f, stretch := jit.NewFunction(s.width), Code{}
	finish := func() {
		if len(stretch) > 1 && f.Finish(lanes) {
			stretch = calling(f, stretch)
		}
		if len(stretch) > 0 {
			compiled, f, stretch = append(compiled, stretch...), jit.NewFunction(s.width), nil
		}
	}
	for _, phase := range phases {
		t := translator{f.NewGraph(), lanes, twins}
		for i := range phase.Code {
			if t.add(&phase.Code[i]) {
				stretch = append(stretch, phase.Code[i])
				continue
			}
			f.Add(t.Graph, func(uintptr) bool { return true })
			finish()
			compiled, t.Graph = append(compiled, phase.Code[i]), f.NewGraph()
		}
		f.Add(t.Graph, func(address uintptr) bool {
			return slices.ContainsFunc(phase.Results, func(r []float64) bool { return address-at(unsafe.SliceData(r), 0) < uintptr(8*len(r)) })
		})
	}
	finish()
	return compiled
}

func calling(f *jit.Function, original Code) Code {
	return Code{{run: func(_ *instruction, n int) int {
		f.Call()
		runtime.KeepAlive(original) // and so the memory that f has the addresses of
		return n - 1
	}}}
}
