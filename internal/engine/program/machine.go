// Package program compiles graphs to register code. A register holds a node's
// cells for a batch of lanes, the lanes of each cell side by side, so that one
// instruction serves all cells and lanes however many there are.
//
// Only what an output needs is computed, equal values once, and each value no
// more often than its pace demands.
package program

import (
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// Machine is the registers of one batch. It is for one goroutine.
type Machine struct {
	*simd.Set
	Lanes int

	interner *expr.Interner
	inputs   []*expr.Node
	kept     map[*expr.Node][]float64  // inputs, constants and hoisted values
	hoisted  [expr.PerMoment]simd.Code // by pace
	twins    map[*float64]*float64     // of the cells that hoisted code only copies
	spare    map[int][][]float64       // temporary registers, by length
	arena    []float64
}

// New returns a machine with no code yet.
func New(set *simd.Set, lanes int) *Machine {
	return &Machine{
		Set: set, Lanes: lanes,
		interner: expr.NewInterner(), kept: map[*expr.Node][]float64{}, twins: map[*float64]*float64{}, spare: map[int][][]float64{},
	}
}

// Alloc returns zeroed memory for so many cells. Small registers are packed
// together, so that they do not compete for the same lines of the cache.
func (m *Machine) Alloc(cells int) []float64 {
	const chunk = 4096
	n := cells * m.Lanes
	padded := simd.Padded(n)
	if padded >= chunk {
		return simd.Alloc(n)
	}
	if padded > len(m.arena) {
		m.arena = simd.Alloc(chunk)
	}
	register := m.arena[:n:padded]
	m.arena = m.arena[padded:]
	return register
}

// Input returns the register that code reads an input from.
func (m *Machine) Input(input *expr.Node) []float64 {
	if _, placed := m.kept[input]; !placed {
		m.Place(input)
	}
	return m.kept[input]
}

// Place gives new inputs adjacent registers, and returns them as one.
func (m *Machine) Place(inputs ...*expr.Node) []float64 {
	cells := 0
	for _, input := range inputs {
		cells += input.Size
	}
	all := m.Alloc(cells)
	rest := all
	for _, input := range inputs {
		n := input.Size * m.Lanes
		m.kept[input], rest = rest[:n:n], rest[n:]
	}
	m.inputs = append(m.inputs, inputs...)
	return all
}

// Alias returns a new input that is read from the given register.
func (m *Machine) Alias(register []float64) *expr.Node {
	input := expr.Input(len(register)/m.Lanes, expr.PerMoment, nil)
	m.kept[input] = register
	return input
}

// Hot joins phases that run often into code that compiles itself.
func (m *Machine) Hot(phases ...simd.Phase) simd.Code { return m.Set.Hot(m.Lanes, m.twins, phases...) }

// Fix promises that a weight of a product stays 0 or 1, as it is now.
func (m *Machine) Fix(weight *float64) {
	m.twins[weight] = map[float64]*float64{0: simd.Zero, 1: simd.One}[*weight]
}

// Refresh recomputes the hoisted values after inputs of the given pace have changed.
func (m *Machine) Refresh(pace expr.Pace) {
	for _, code := range m.hoisted[pace:] {
		code.Run()
	}
}

// Adopt gives every lane the inputs that a machine of one lane has.
func (m *Machine) Adopt(single *Machine) {
	for _, input := range m.inputs {
		m.spread(m.kept[input], single.kept[input])
	}
	m.Refresh(expr.PerRun)
}

func (m *Machine) spread(register, cells []float64) {
	for i, value := range cells {
		simd.Fill(register[i*m.Lanes:][:m.Lanes], value)
	}
}

// Evaluator returns a function that gives a graph's value in one lane, for the
// inputs as they are now, as a constant that can explain itself. It is slow.
func (m *Machine) Evaluator(lane int) func(*expr.Node) *expr.Node {
	return expr.Rewriter(func(input *expr.Node) *expr.Node {
		return expr.Const(m.Lane(make([]float64, input.Size), m.Input(input), lane)...)
	})
}

// Lane copies one lane of a register to cells, and returns cells.
func (m *Machine) Lane(cells, register []float64, lane int) []float64 {
	for i := range cells {
		cells[i] = register[i*m.Lanes+lane]
	}
	return cells
}
