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
	warmUpRuns = 1000 // before code is compiled: they take about as long as compiling does
	timedRuns  = 256  // after that, in which the compiled code and the kernels take turns
	turnRuns   = 8    // in a turn: enough that each has the caches to itself, and few enough that both meet the same load
)

// Zero and One are the aliases (see Hot) of those weights of a product that are always 0 or 1.
// Compiled code may drop a term whose weight is Zero, so its other factor must be finite.
var Zero, One = new(0.0), new(1.0)

// A Phase is code, and the registers that are read after it.
type Phase struct {
	Code    Code
	Results [][]float64
}

// isResult reports whether an address lies in one of the results.
func (p Phase) isResult(address uintptr) bool {
	return slices.ContainsFunc(p.Results, func(register []float64) bool {
		offset := address - addressOf(unsafe.SliceData(register), 0) // wraps around if it is before the register
		return offset < uintptr(valueSize*len(register))
	})
}

// Hot returns code that does the same as the phases, bit for bit, but compiles itself to machine code once it has run often.
// Only the results of each phase are then sure to be written. All registers must be whole cells of the given number of lanes.
// aliases maps the first lane of a cell to that of another cell which always equals it, and which compiled code reads instead.
//
// Compiled code that outgrows the processor's caches can be slower than the kernels, by
// a third or more. So both are timed at their real work, and the faster is kept.
func (s *Set) Hot(lanes int, aliases map[*float64]*float64, phases ...Phase) Code {
	var code Code
	for _, phase := range phases {
		code = append(code, phase.Code...)
	}
	if !s.IsVector() || lanes%Line != 0 {
		return code
	}
	const interpreted, compiled = 0, 1
	versions := [2]Code{interpreted: code}
	fastest := [2]time.Duration{math.MaxInt64, math.MaxInt64} // run of each version
	runs := 0
	return Code{{run: func(self *instruction, n int) int {
		runs++
		if runs < warmUpRuns || runs > warmUpRuns+timedRuns {
			code.Run()
			return n - 1
		}
		if runs == warmUpRuns {
			versions[compiled] = s.compile(lanes, aliases, phases)
		}
		turn := runs / turnRuns % 2
		start := time.Now()
		versions[turn].Run()
		fastest[turn] = min(fastest[turn], time.Since(start))
		if runs == warmUpRuns+timedRuns && fastest[compiled] <= fastest[interpreted] {
			code = versions[compiled]
			if len(code) == 1 {
				*self = code[0] // later runs skip this wrapper
			}
		}
		return n - 1
	}}}
}

// compile replaces each stretch of instructions that package jit can express by a call of one function.
// Each phase is a graph of its own. Other instructions stay as they are, and so does a stretch that fails to compile.
func (s *Set) compile(lanes int, aliases map[*float64]*float64, phases []Phase) (compiled Code) {
	f := jit.NewFunction(s.width)
	var stretch Code // the instructions that f does so far
	endStretch := func() {
		if len(stretch) == 0 {
			return
		}
		if len(stretch) > 1 && f.Finish(lanes) {
			stretch = callCompiled(f, stretch)
		}
		compiled = append(compiled, stretch...)
		f = jit.NewFunction(s.width)
		stretch = nil
	}
	for _, phase := range phases {
		t := translator{graph: f.NewGraph(), lanes: lanes, aliases: aliases}
		for i := range phase.Code {
			if t.add(&phase.Code[i]) {
				stretch = append(stretch, phase.Code[i])
				continue
			}
			f.Add(t.graph, func(uintptr) bool { return true }) // the rest of the phase may read any register
			endStretch()
			compiled = append(compiled, phase.Code[i])
			t.graph = f.NewGraph()
		}
		f.Add(t.graph, phase.isResult)
	}
	endStretch()
	return compiled
}

// callCompiled returns an instruction that calls f, which was compiled from original.
func callCompiled(f *jit.Function, original Code) Code {
	return Code{{run: func(_ *instruction, n int) int {
		f.Call()
		runtime.KeepAlive(original) // its pointers keep alive the memory of which f has only the addresses
		return n - 1
	}}}
}
