package native

import "runtime"

// Function is compiled code. It holds addresses, not pointers: whoever made its
// graph must keep that memory alive, and on the heap, where nothing moves.
type Function struct {
	entry   *byte
	scratch []float64
}

// Compile makes code that runs the graph on vectors of 4 (AVX2) or 8 (AVX-512)
// lanes, and makes only the needed stores. It uses the graph up. The result is
// nil where that cannot be done, as on a system that lets no program make code.
func (g *Graph) Compile(width, lanes int, needed func(address uintptr) bool) *Function {
	f, steps := &Function{scratch: g.scratch}, g.schedule(needed)
	asm := &assembler{width: width}
	registers := newAllocator(asm, steps, g.scratch[width:])
	for _, v := range steps {
		registers.emit(v)
	}
	if asm.failed {
		return nil
	}
	memory := executable(asm.function(lanes))
	if memory == nil {
		return nil
	}
	f.entry = &memory[0]
	runtime.AddCleanup(f, release, memory)
	return f
}

// Call runs the function.
func (f *Function) Call() {
	call(f.entry)
	runtime.KeepAlive(f)
}
