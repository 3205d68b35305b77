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
	c := compiler{Machine: m, uses: map[*expr.Node]int{}, home: map[*expr.Node][]float64{}, computed: map[*expr.Node][]float64{}}
	var parts []Output
	for _, out := range outputs {
		parts = m.split(parts, m.interner.Intern(out.Value), out.Into)
	}
	for _, part := range parts {
		c.count(part.Value)
		if c.home[part.Value] == nil {
			c.home[part.Value] = part.Into
		}
	}
	for _, part := range parts {
		if register := c.value(part.Value); &register[0] != &part.Into[0] {
			c.code = append(c.code, m.Map(expr.OpCopy, part.Into, register)...)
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

// Get runs the routine and returns its register.
func (r Routine) Get() []float64 {
	r.Run()
	return r.Out
}

// split takes concatenations apart, so that each part is computed in its place.
func (m *Machine) split(parts []Output, n *expr.Node, into []float64) []Output {
	switch {
	case n.Size == 0:
		return parts
	case n.Kind != expr.KindConcat:
		return append(parts, Output{n, into[:n.Size*m.Lanes]})
	}
	for _, part := range n.Args {
		parts = m.split(parts, part, into)
		into = into[part.Size*m.Lanes:]
	}
	return parts
}

// A compiler orders the work of one routine and shares its temporary registers.
type compiler struct {
	*Machine
	code     simd.Code
	uses     map[*expr.Node]int       // that are still to come
	home     map[*expr.Node][]float64 // of outputs
	computed map[*expr.Node][]float64
}

// isView reports whether n is a stretch of its argument, and so needs no code.
func isView(n *expr.Node) bool { return n.Kind == expr.KindGather && expr.Consecutive(n.Index) }

func (m *Machine) view(n *expr.Node, whole []float64) []float64 {
	return whole[int(n.Index[0])*m.Lanes:][:n.Size*m.Lanes]
}

func isKept(n *expr.Node) bool { return n.Pace < expr.PerMoment || n.Kind == expr.KindInput }

func (c *compiler) count(n *expr.Node) {
	c.uses[n]++
	if c.uses[n] == 1 && !isKept(n) {
		for _, arg := range n.Args {
			c.count(arg)
		}
	}
}

func (c *compiler) value(n *expr.Node) []float64 {
	if isKept(n) {
		return c.keep(n)
	}
	if c.computed[n] == nil {
		c.computed[n] = c.compute(n)
	}
	return c.computed[n]
}

func (c *compiler) compute(n *expr.Node) []float64 {
	if isView(n) {
		return c.view(n, c.value(n.Args[0]))
	}
	for at, inner := range slices.Backward(n.Args) {
		if c.fusable(inner, n) {
			// The other operand may need inner, and then there is nothing left to fuse.
			c.value(n.Args[1-at])
			if c.fusable(inner, n) {
				return c.fuse(n, at)
			}
		}
	}
	args := c.arguments(n, c.value)
	if n.Kind == expr.KindMap { // it may work in place
		c.release(n.Args...)
	} else {
		defer c.release(n.Args...)
	}
	dst := c.destination(n)
	c.code = append(c.code, c.lower(n, dst, args)...)
	return dst
}

// fuse computes n and one of its two arguments with one instruction.
func (c *compiler) fuse(n *expr.Node, at int) []float64 {
	inner, other := n.Args[at], n.Args[1-at]
	x, y, z := c.value(inner.Args[0]), c.value(inner.Args[1]), c.value(other)
	c.uses[inner]--
	if c.uses[inner] == 0 {
		c.release(inner.Args...)
	}
	c.release(other)
	dst := c.destination(n)
	c.code = append(c.code, c.Fused(inner.Op, n.Op, at == 1, dst, x, y, z)...)
	return dst
}

// fusable reports whether one kernel should do inner and outer. A rate leaves one
// state and enters another, and to multiply it out twice costs less than to store it.
func (c *compiler) fusable(inner, outer *expr.Node) bool {
	return inner.Kind == expr.KindMap && outer.Kind == expr.KindMap && c.Fuses(inner.Op, outer.Op) &&
		c.computed[inner] == nil && c.home[inner] == nil && !isKept(inner) &&
		(c.uses[inner] == 1 || c.uses[inner] == 2 && outer.Op != expr.OpMul && c.isReady(inner.Args[0]) && c.isReady(inner.Args[1]))
}

func (c *compiler) isReady(n *expr.Node) bool { return isKept(n) || c.computed[n] != nil }

func (c *compiler) destination(n *expr.Node) []float64 {
	if c.home[n] != nil {
		return c.home[n]
	}
	return c.temporary(n.Size)
}

func (m *Machine) temporary(cells int) []float64 {
	spare := m.spare[cells]
	if len(spare) == 0 {
		return m.Alloc(cells)
	}
	m.spare[cells] = spare[:len(spare)-1]
	return spare[len(spare)-1]
}

// release marks one use of each node as done, and frees a register after its last.
func (c *compiler) release(nodes ...*expr.Node) {
	for _, n := range nodes {
		c.uses[n]--
		switch {
		case c.uses[n] > 0 || isKept(n):
		case isView(n):
			c.release(n.Args[0])
		case c.home[n] == nil:
			c.spare[n.Size] = append(c.spare[n.Size], c.computed[n])
		}
	}
}

// keep returns the lasting register of a value that is slower than PerMoment.
// Its code is hoisted to its pace, and run now, so that code may be compiled
// in the middle of a run.
func (m *Machine) keep(n *expr.Node) []float64 {
	register, known := m.kept[n]
	switch {
	case known:
		return register
	case n.Kind == expr.KindInput:
		return m.Input(n)
	case isView(n):
		register = m.view(n, m.keep(n.Args[0]))
	case n.IsConst():
		register = m.Alloc(n.Size)
		m.spread(register, n.Values)
	default:
		register = m.Alloc(n.Size)
		code := m.lower(n, register, m.arguments(n, m.keep))
		code.Run()
		m.hoisted[n.Pace] = append(m.hoisted[n.Pace], code...)
		for cell, from := range n.Index {
			if n.Kind == expr.KindGather && m.Lanes > 1 {
				m.twins[&register[cell*m.Lanes]] = &m.keep(n.Args[0])[int(from)*m.Lanes]
			}
		}
	}
	m.kept[n] = register
	return register
}
