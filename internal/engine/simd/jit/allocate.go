package jit

import (
	"math"
	"slices"
)

// An allocator assigns registers to the steps of a graph, and emits their instructions.
// When registers run out, it evicts the value whose next use is furthest away (Belady 1966).
type allocator struct {
	asm       *assembler
	registers []*Value            // what each register holds, or nil
	loads     map[location]*Value // the value that each location held before the graph
	pinned    []*Value            // the current step and its arguments, which must not be evicted

	freeSlots    []location // spill slots that are not in use
	pendingSlots []location // freed by the current step, whose instruction may yet read them
}

func newAllocator(asm *assembler, steps []*Value, spillArea []float64) *allocator {
	a := &allocator{
		asm:       asm,
		registers: make([]*Value, 4*asm.width), // AVX2 has 16, and AVX-512 has 32
		loads:     map[location]*Value{},
	}
	for i := len(spillArea) - asm.width; i >= 0; i -= asm.width {
		a.freeSlots = append(a.freeSlots, location{addressOf(&spillArea[i]), spillSlot})
	}
	for _, step := range steps {
		for _, v := range append(slices.Clip(step.args), step) {
			if v.op == load {
				a.loads[v.home] = v
			}
		}
	}
	return a
}

// emit writes the instructions that compute a step and store it.
func (a *allocator) emit(v *Value) {
	a.pinned = append(slices.Clip(v.args), v)
	a.freeSlots = append(a.freeSlots, a.pendingSlots...)
	a.pendingSlots = nil
	switch v.op {
	case load:
		a.inRegister(v)
	case fma:
		sum := a.accumulator(v)
		x, y := a.operands(v.args[1], v.args[2], true)
		a.consume(v.args)
		a.assign(v, sum)
		a.asm.operate(fma, sum, x, y)
	default:
		commutes := v.op == Add || v.op == Mul
		x, y := a.operands(v.args[0], v.args[1], commutes)
		a.consume(v.args)
		a.asm.operate(v.op, a.allocate(v), x, y)
	}
	for _, address := range v.stores {
		a.store(v, location{address, perLane})
	}
	a.freeIfDead(v)
}

// accumulator returns a register with the addend of a fused multiply-add, which the instruction overwrites.
// That is a copy, unless this is the addend's last use.
func (a *allocator) accumulator(v *Value) int {
	addend := v.args[0]
	if len(addend.uses) == 1 {
		return a.inRegister(addend)
	}
	if addend.register == noRegister {
		a.asm.load(a.allocate(v), addend.home)
	} else {
		a.asm.operate(Or, a.allocate(v), addend.register, operand{register: addend.register}) // x | x is a move
	}
	return v.register
}

// operands returns the sources of an instruction. The first must be a register. The second may stay in memory, if this is its last use.
func (a *allocator) operands(first, second *Value, commutes bool) (int, operand) {
	staysInMemory := func(v *Value) bool {
		return v.register == noRegister && len(v.uses) == 1 && a.asm.isMemoryOperand(v.home)
	}
	if commutes && staysInMemory(first) {
		first, second = second, first
	}
	register := a.inRegister(first)
	if staysInMemory(second) {
		return register, operand{memory: second.home}
	}
	return register, operand{register: a.inRegister(second)}
}

// inRegister returns the register of v, and loads it if it has none.
func (a *allocator) inRegister(v *Value) int {
	if v.register == noRegister {
		a.asm.load(a.allocate(v), v.home)
	}
	return v.register
}

// allocate gives v a free register, or else that of the value whose next use is furthest away.
func (a *allocator) allocate(v *Value) int {
	best, furthest := 0, -1
	for register, held := range a.registers {
		if slices.Contains(a.pinned, held) {
			continue
		}
		nextUse := math.MaxInt
		if held != nil {
			nextUse = held.uses[0]
		}
		if nextUse > furthest {
			best, furthest = register, nextUse
		}
	}
	if held := a.registers[best]; held != nil {
		a.evict(held)
	}
	a.assign(v, best)
	return best
}

func (a *allocator) assign(v *Value, register int) {
	a.registers[register] = v
	v.register = register
}

func (a *allocator) unassign(v *Value) {
	a.registers[v.register] = nil
	v.register = noRegister
}

// evict takes v out of its register, and spills it unless memory already holds it.
func (a *allocator) evict(v *Value) {
	if v.home.kind == nowhere {
		a.spill(v)
	}
	a.unassign(v)
}

// spill copies v from its register to a spill slot. The compilation fails if there is none left.
func (a *allocator) spill(v *Value) {
	last := len(a.freeSlots) - 1
	if last < 0 {
		a.asm.failed = true
		return
	}
	v.home = a.freeSlots[last]
	a.freeSlots = a.freeSlots[:last]
	a.asm.store(v.register, v.home)
}

// store writes v to memory. If the value that was there is still needed, it first moves that to a spill slot.
func (a *allocator) store(v *Value, to location) {
	old := a.loads[to]
	if old != nil && old != v && (len(old.uses) > 0 || old.stores != nil) {
		a.pinned = []*Value{v}
		a.inRegister(old)
		old.home = location{}
		a.evict(old)
	}
	a.asm.store(v.register, to)
	if v.home.kind == nowhere {
		v.home = to
	}
}

// consume marks the next use of each value as done.
func (a *allocator) consume(values []*Value) {
	for _, v := range values {
		v.uses = v.uses[1:]
		a.freeIfDead(v)
	}
}

// freeIfDead frees the register and the spill slot of a value that has no uses left.
func (a *allocator) freeIfDead(v *Value) {
	if len(v.uses) > 0 {
		return
	}
	if v.register != noRegister {
		a.unassign(v)
	}
	if v.home.kind == spillSlot {
		a.pendingSlots = append(a.pendingSlots, v.home)
	}
	v.home = location{}
	v.stores = nil
}
