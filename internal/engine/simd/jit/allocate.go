package jit

import (
	"math"
	"slices"
	"unsafe"
)

// An allocator gives values their registers. When they run out, it gives up the
// value whose next use is furthest away (Belady 1966).
type allocator struct {
	*assembler
	holds   []*Value // by register
	homed   map[place]*Value
	free    []place // for values that must leave their registers
	freed   []place // by the current instruction, which has yet to read them
	current []*Value
}

func newAllocator(asm *assembler, steps []*Value, spills []float64) *allocator {
	a := &allocator{assembler: asm, holds: make([]*Value, 4*asm.width), homed: map[place]*Value{}}
	for i := len(spills) - asm.width; i >= 0; i -= asm.width {
		a.free = append(a.free, place{uintptr(unsafe.Pointer(&spills[i])), scratch})
	}
	for _, v := range steps {
		for _, read := range append(slices.Clip(v.args), v) {
			if read.op == load {
				a.homed[read.home] = read
			}
		}
	}
	return a
}

// emit computes a value, and stores it where it is wanted.
func (a *allocator) emit(v *Value) {
	a.current, a.free, a.freed = append(slices.Clip(v.args), v), append(a.free, a.freed...), nil
	switch v.op {
	case load:
		a.inRegister(v)
	case fma:
		sum := a.accumulator(v)
		x, y := a.operands(v.args[1], v.args[2], true)
		a.release(v.args)
		a.holds[sum], v.register = v, sum
		a.operate(fma, sum, x, y)
	default:
		x, y := a.operands(v.args[0], v.args[1], v.op == Add || v.op == Mul)
		a.release(v.args)
		a.operate(v.op, a.claim(v), x, y)
	}
	for _, address := range v.stores {
		a.store(v, place{address, perLane})
	}
	a.dropIfDead(v)
}

// accumulator finds a register with the first argument of v, which may be overwritten.
func (a *allocator) accumulator(v *Value) int {
	first := v.args[0]
	if len(first.uses) == 1 {
		return a.inRegister(first)
	}
	if first.register < 0 {
		a.load(a.claim(v), first.home)
	} else {
		a.operate(Or, a.claim(v), first.register, operand{register: first.register})
	}
	return v.register
}

// operands puts the first value in a register. The second stays in memory if this is its last use.
func (a *allocator) operands(first, second *Value, commutes bool) (int, operand) {
	inMemory := func(v *Value) bool { return v.register < 0 && len(v.uses) == 1 && a.canRead(v.home) }
	if commutes && inMemory(first) {
		first, second = second, first
	}
	register := a.inRegister(first)
	if inMemory(second) {
		return register, operand{place: second.home}
	}
	return register, operand{register: a.inRegister(second)}
}

func (a *allocator) inRegister(v *Value) int {
	if v.register < 0 {
		a.load(a.claim(v), v.home)
	}
	return v.register
}

func (a *allocator) claim(v *Value) int {
	best, furthest := 0, -1
	for register, held := range a.holds {
		next := math.MaxInt
		switch {
		case slices.Contains(a.current, held):
			continue
		case held != nil:
			next = held.uses[0]
		}
		if next > furthest {
			best, furthest = register, next
		}
	}
	if held := a.holds[best]; held != nil {
		a.shelter(held)
		held.register = -1
	}
	a.holds[best], v.register = v, best
	return best
}

// shelter makes sure that memory holds a value which is in a register.
func (a *allocator) shelter(v *Value) {
	if v.home.kind != nowhere {
		return
	}
	if len(a.free) == 0 {
		a.failed = true
		return
	}
	v.home, a.free = a.free[len(a.free)-1], a.free[:len(a.free)-1]
	a.assembler.store(v.register, v.home)
}

func (a *allocator) store(v *Value, to place) {
	// What was there may be needed still.
	if old := a.homed[to]; old != nil && old != v && (len(old.uses) > 0 || old.stores != nil) {
		a.current = []*Value{v}
		a.inRegister(old)
		old.home = place{}
		a.shelter(old)
		a.holds[old.register], old.register = nil, -1
	}
	a.assembler.store(v.register, to)
	if v.home.kind == nowhere {
		v.home = to
	}
}

// release marks one use of each value as done.
func (a *allocator) release(values []*Value) {
	for _, v := range values {
		v.uses = v.uses[1:]
		a.dropIfDead(v)
	}
}

func (a *allocator) dropIfDead(v *Value) {
	if len(v.uses) > 0 {
		return
	}
	if v.register >= 0 {
		a.holds[v.register], v.register = nil, -1
	}
	if v.home.kind == scratch {
		a.freed = append(a.freed, v.home)
	}
	v.home, v.stores = place{}, nil
}
