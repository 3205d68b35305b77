package jit

import (
	"runtime"
	"unsafe"
)

// Function is machine code that runs some graphs in order. It holds addresses, not pointers:
// whoever built its graphs must keep that memory alive, and on the heap, where nothing moves.
type Function struct {
	asm      assembler
	scratch  []float64            // see the constants below
	splats   map[uintptr]location // the splat slot of a scalar, by its address
	prologue []byte               // fills the splat slots
	entry    *byte                // of the executable code, after Finish
}

// The layout of Function.scratch, in numbers. The first vector holds the constants,
// the rest up to splatStart is for spill slots, and what follows is for splat slots.
const (
	zeroIndex   = 0
	oneIndex    = 1
	splatStart  = 4096
	scratchSize = splatStart + 4096
)

// NewFunction returns an empty function for vectors of width numbers: 4 for AVX2, or 8 for AVX-512.
func NewFunction(width int) *Function {
	f := &Function{asm: assembler{width: width}, scratch: aligned(scratchSize), splats: map[uintptr]location{}}
	f.scratch[oneIndex] = 1
	return f
}

func addressOf(x *float64) uintptr { return uintptr(unsafe.Pointer(x)) }

// aligned returns n zeros that begin on a cache line.
func aligned(n int) []float64 {
	const line = 8 // numbers
	x := make([]float64, n+line)
	skip := -addressOf(&x[0]) / 8 % line
	return x[skip:][:n]
}

// scalarLocation returns the location from which to read a number into all lanes. AVX2 cannot broadcast an operand,
// so the prologue copies such numbers into whole vectors, the splat slots, as far as there is room.
func (f *Function) scalarLocation(address uintptr) location {
	if slot, ok := f.splats[address]; ok {
		return slot
	}
	source := location{address, scalar}
	next := splatStart + f.asm.width*len(f.splats)
	if f.asm.width == widthAVX512 || next == len(f.scratch) {
		return source
	}
	slot := location{addressOf(&f.scratch[next]), splatSlot}
	f.splats[address] = slot

	// The prologue shares the base registers of the body, so the same assembler writes it.
	body := f.asm.code
	f.asm.code = f.prologue
	f.asm.load(0, source)
	f.asm.store(0, slot)
	f.prologue = f.asm.code
	f.asm.code = body
	return slot
}

// NewGraph returns an empty graph, to be built and then added to f.
func (f *Function) NewGraph() *Graph {
	return &Graph{function: f, memory: map[location]*Value{}, products: map[[2]*Value]*Value{}}
}

// Add compiles a graph onto the end of f, with only the stores to live addresses. The graph cannot be used again.
func (f *Function) Add(g *Graph, isLive func(address uintptr) bool) {
	steps := g.schedule(isLive)
	registers := newAllocator(&f.asm, steps, f.scratch[f.asm.width:splatStart])
	for _, v := range steps {
		registers.emit(v)
	}
}

// Finish makes f ready to call, for a number of lanes that is a positive multiple of the width. It fails if a graph
// needed too many spill slots, if its addresses lie more than 2 GiB apart, or if the system refuses executable memory.
func (f *Function) Finish(lanes int) (ok bool) {
	if f.asm.failed {
		return false
	}
	memory := mapExecutable(f.asm.loop(f.prologue, lanes))
	if memory == nil {
		return false
	}
	f.entry = &memory[0]
	f.asm.code = nil
	runtime.AddCleanup(f, unmap, memory)
	return true
}

// Call runs the function. Finish must have succeeded.
func (f *Function) Call() {
	call(f.entry)
	runtime.KeepAlive(f)
}
