package jit

import (
	"runtime"
	"unsafe"
)

// Function is machine code for vectors of 4 (AVX2) or 8 (AVX-512) lanes. It holds
// addresses, not pointers: whoever made its graphs must keep that memory alive,
// and on the heap, where nothing moves.
type Function struct {
	assembler
	entry   *byte
	vectors map[uintptr]place // of the uniform numbers that are spread, after the room for values
	preface []byte            // which spreads them
	scratch []float64         // a vector that begins with 0 and 1, then room for values that must leave their registers
}

// NewFunction returns a function that does nothing yet.
func NewFunction(width int) *Function {
	f := &Function{assembler: assembler{width: width}, scratch: aligned(spillRoom + spreadRoom), vectors: map[uintptr]place{}}
	f.scratch[1] = 1
	return f
}

const spillRoom, spreadRoom = 4096, 4096

// aligned returns n numbers that begin on a cache line.
func aligned(n int) []float64 {
	x := make([]float64, n+8)
	return x[-uintptr(unsafe.Pointer(&x[0]))/8%8:][:n]
}

// spread finds the place to read a uniform number from. AVX2 cannot broadcast an operand,
// so each call first copies such numbers into whole vectors, as far as there is room.
func (f *Function) spread(address uintptr) place {
	at := spillRoom + f.width*len(f.vectors)
	if _, known := f.vectors[address]; !known {
		if f.width == 8 || at == len(f.scratch) {
			return place{address, uniform}
		}
		f.vectors[address] = place{uintptr(unsafe.Pointer(&f.scratch[at])), spread}
		body := f.code
		f.code = f.preface
		f.load(0, place{address, uniform})
		f.store(0, f.vectors[address])
		f.preface, f.code = f.code, body
	}
	return f.vectors[address]
}

// NewGraph returns an empty graph, to be added to the function.
func (f *Function) NewGraph() *Graph {
	return &Graph{memory: map[place]*Value{}, products: map[[2]*Value]*Value{}, function: f}
}

// Add appends a graph's work, with only the needed stores. It uses the graph up.
func (f *Function) Add(g *Graph, needed func(address uintptr) bool) {
	steps := g.schedule(needed)
	registers := newAllocator(&f.assembler, steps, f.scratch[f.width:spillRoom])
	for _, v := range steps {
		registers.emit(v)
	}
}

// Finish makes the function ready to call, for so many lanes. That fails on a
// system that lets no program make code.
func (f *Function) Finish(lanes int) (ok bool) {
	if f.failed {
		return false
	}
	memory := executable(f.function(f.preface, lanes))
	if memory != nil {
		f.entry, f.code = &memory[0], nil
		runtime.AddCleanup(f, release, memory)
	}
	return memory != nil
}

// Call runs the function.
func (f *Function) Call() {
	call(f.entry)
	runtime.KeepAlive(f)
}
