package program

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// Output asks for a value to be left in a register.
type Output struct {
	Value *expr.Node
	Into  []float64
}

// Compile returns code that computes the outputs in order. An output may
// overwrite an input that no later output reads.
func (m *Machine) Compile(outputs ...Output) simd.Code {
	c := compiler{
		machine:  m,
		uses:     map[*expr.Node]int{},
		target:   map[*expr.Node][]float64{},
		computed: map[*expr.Node][]float64{},
	}
	var parts []Output
	for _, out := range outputs {
		parts = m.appendParts(parts, m.interner.Intern(out.Value), out.Into)
	}
	for _, part := range parts {
		c.countUses(part.Value)
		if c.target[part.Value] == nil {
			c.target[part.Value] = part.Into
		}
	}
	for _, part := range parts {
		register := c.register(part.Value)
		if &register[0] != &part.Into[0] {
			c.emit(m.Kernels.Map(expr.OpCopy, part.Into, register))
		}
		c.release(part.Value)
	}
	return c.code
}

// Routine is code with the register that it fills.
type Routine struct {
	simd.Code
	Out []float64
}

// Routine compiles one value into a new register.
func (m *Machine) Routine(value *expr.Node) Routine {
	out := m.Alloc(value.Size)
	return Routine{m.Compile(Output{value, out}), out}
}

// Eval runs the routine and returns its register.
func (r Routine) Eval() []float64 {
	r.Run()
	return r.Out
}

// appendParts flattens concatenations into separate outputs, so that each part is computed in place.
func (m *Machine) appendParts(parts []Output, n *expr.Node, into []float64) []Output {
	switch {
	case n.Size == 0:
		return parts
	case n.Kind != expr.KindConcat:
		return append(parts, Output{n, into[:n.Size*m.Lanes]})
	}
	for _, part := range n.Args {
		parts = m.appendParts(parts, part, into)
		into = into[part.Size*m.Lanes:]
	}
	return parts
}

// A compiler schedules the instructions of one call of Compile, and allocates their temporary registers.
type compiler struct {
	machine  *Machine
	code     simd.Code
	uses     map[*expr.Node]int       // how many uses of each node are still to be compiled
	target   map[*expr.Node][]float64 // the register that an output is wanted in
	computed map[*expr.Node][]float64 // the register of each node whose code has been emitted
}

func (c *compiler) emit(code simd.Code) { c.code = append(c.code, code...) }

// isView reports whether n is consecutive cells of its argument, and so needs no code.
func isView(n *expr.Node) bool { return n.Kind == expr.KindGather && expr.IsConsecutive(n.Index) }

// view returns the register of a view, given that of its argument.
func (m *Machine) view(n *expr.Node, whole []float64) []float64 {
	return whole[int(n.Index[0])*m.Lanes:][:n.Size*m.Lanes]
}

// isPersistent reports whether n has a register of its own, which is already filled when the code runs.
func isPersistent(n *expr.Node) bool { return n.Pace < expr.PerMoment || n.Kind == expr.KindInput }

func (c *compiler) countUses(n *expr.Node) {
	c.uses[n]++
	if c.uses[n] == 1 && !isPersistent(n) {
		for _, arg := range n.Args {
			c.countUses(arg)
		}
	}
}

// register returns the register that holds n, and emits its code if that has not been done.
func (c *compiler) register(n *expr.Node) []float64 {
	if isPersistent(n) {
		return c.machine.hoist(n)
	}
	if c.computed[n] == nil {
		c.computed[n] = c.compute(n)
	}
	return c.computed[n]
}

// compute emits the code for n, after that of its arguments, and returns its register.
func (c *compiler) compute(n *expr.Node) []float64 {
	if isView(n) {
		return c.machine.view(n, c.register(n.Args[0]))
	}
	for position, inner := range slices.Backward(n.Args) {
		if c.canFuse(inner, n) {
			// The other operand may need inner, and then there is nothing left to fuse.
			c.register(n.Args[1-position])
			if c.canFuse(inner, n) {
				return c.fuse(n, position)
			}
		}
	}
	args := argumentRegisters(n, c.register)
	if n.Kind == expr.KindMap { // an elementwise operation may overwrite its arguments
		c.release(n.Args...)
	} else {
		defer c.release(n.Args...)
	}
	dst := c.destination(n)
	c.emit(c.machine.lower(n, dst, args))
	return dst
}

// fuse computes n and its argument at a position, 0 or 1, with one instruction.
func (c *compiler) fuse(n *expr.Node, position int) []float64 {
	inner, other := n.Args[position], n.Args[1-position]
	x := c.register(inner.Args[0])
	y := c.register(inner.Args[1])
	z := c.register(other)
	c.uses[inner]--
	if c.uses[inner] == 0 {
		c.release(inner.Args...)
	}
	c.release(other)
	dst := c.destination(n)
	c.emit(c.machine.Kernels.Fused(inner.Op, n.Op, position == 1, dst, x, y, z))
	return dst
}

// canFuse reports whether one instruction should compute both outer and its argument inner.
func (c *compiler) canFuse(inner, outer *expr.Node) bool {
	hasKernel := inner.Kind == expr.KindMap && outer.Kind == expr.KindMap && c.machine.Kernels.Fuses(inner.Op, outer.Op)
	if !hasKernel || c.isReady(inner) || c.target[inner] != nil {
		return false
	}
	if c.uses[inner] == 1 {
		return true
	}
	// A rate leaves one state and enters another. To multiply it out twice costs less than to store it.
	return c.uses[inner] == 2 && outer.Op != expr.OpMul && c.isReady(inner.Args[0]) && c.isReady(inner.Args[1])
}

// isReady reports whether n can be read without more code.
func (c *compiler) isReady(n *expr.Node) bool { return isPersistent(n) || c.computed[n] != nil }

// destination chooses the register to compute n into.
func (c *compiler) destination(n *expr.Node) []float64 {
	if c.target[n] != nil {
		return c.target[n]
	}
	return c.machine.temporary(n.Size)
}

// temporary takes a free register, or allocates one.
func (m *Machine) temporary(cells int) []float64 {
	free := m.free[cells]
	if len(free) == 0 {
		return m.Alloc(cells)
	}
	m.free[cells] = free[:len(free)-1]
	return free[len(free)-1]
}

// release marks one use of each node as done, and frees a temporary register after its last.
func (c *compiler) release(nodes ...*expr.Node) {
	for _, n := range nodes {
		c.uses[n]--
		if c.uses[n] > 0 || isPersistent(n) {
			continue
		}
		if isView(n) {
			c.release(n.Args[0])
		} else if c.target[n] == nil {
			c.machine.free[n.Size] = append(c.machine.free[n.Size], c.computed[n])
		}
	}
}

// hoist returns the persistent register of an input, or of a value that is slower than PerMoment.
// The value's code joins the hoisted code of its pace. It is also run at once, so that Compile may be called in the middle of a run.
func (m *Machine) hoist(n *expr.Node) []float64 {
	register, known := m.persistent[n]
	switch {
	case known:
		return register
	case n.Kind == expr.KindInput:
		return m.Input(n)
	case isView(n):
		register = m.view(n, m.hoist(n.Args[0]))
	case n.IsConst():
		register = m.Alloc(n.Size)
		m.broadcast(register, n.Values)
	default:
		register = m.Alloc(n.Size)
		code := m.lower(n, register, argumentRegisters(n, m.hoist))
		code.Run()
		m.hoisted[n.Pace] = append(m.hoisted[n.Pace], code...)
		if n.Kind == expr.KindGather && m.Lanes > 1 {
			source := m.hoist(n.Args[0])
			for cell, from := range n.Index {
				m.equalCells[&register[cell*m.Lanes]] = &source[int(from)*m.Lanes]
			}
		}
	}
	m.persistent[n] = register
	return register
}
