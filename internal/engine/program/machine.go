package program

import (
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// Machine owns the registers of one batch of lanes. It is for one goroutine.
type Machine struct {
	Kernels *simd.Set
	Lanes   int

	interner   *expr.Interner
	inputs     []*expr.Node              // that have been placed
	persistent map[*expr.Node][]float64  // the registers of inputs, constants and hoisted values
	hoisted    [expr.PerMoment]simd.Code // the code that fills those registers, by pace
	equalCells map[*float64]*float64     // from a cell to one that always equals it, so that the JIT compiler can load just one
	free       map[int][][]float64       // temporary registers that are not in use, by their number of cells
	arena      []float64                 // what is left of the chunk that small registers are cut from
}

// New returns a machine with no code yet.
func New(kernels *simd.Set, lanes int) *Machine {
	return &Machine{
		Kernels:    kernels,
		Lanes:      lanes,
		interner:   expr.NewInterner(),
		persistent: map[*expr.Node][]float64{},
		equalCells: map[*float64]*float64{},
		free:       map[int][][]float64{},
	}
}

// Alloc returns a zeroed register of so many cells. Small registers are packed
// together, so that they do not compete for the same lines of the cache.
func (m *Machine) Alloc(cells int) []float64 {
	const chunk = 4096 // values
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
	if _, placed := m.persistent[input]; !placed {
		m.Place(input)
	}
	return m.persistent[input]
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
		m.persistent[input] = rest[:n:n]
		rest = rest[n:]
	}
	m.inputs = append(m.inputs, inputs...)
	return all
}

// Alias returns a new input that is read from the given register.
func (m *Machine) Alias(register []float64) *expr.Node {
	input := expr.Input(len(register)/m.Lanes, expr.PerMoment, nil)
	m.persistent[input] = register
	return input
}

// Hot joins phases into code that is compiled to machine code once it has run often.
// From then on, only the phases' results are sure to be written.
func (m *Machine) Hot(phases ...simd.Phase) simd.Code {
	return m.Kernels.Hot(m.Lanes, m.equalCells, phases...)
}

// MarkConstant promises that a weight of a product keeps its present value of 0 or 1, so that hot code need not multiply by it.
func (m *Machine) MarkConstant(weight *float64) {
	switch *weight {
	case 0:
		m.equalCells[weight] = simd.Zero
	case 1:
		m.equalCells[weight] = simd.One
	}
}

// Refresh recomputes the hoisted values after inputs of the given pace have changed.
func (m *Machine) Refresh(pace expr.Pace) {
	for _, code := range m.hoisted[pace:] {
		code.Run()
	}
}

// BroadcastInputs copies the inputs of a machine of one lane to every lane of m, and refreshes m.
func (m *Machine) BroadcastInputs(single *Machine) {
	for _, input := range m.inputs {
		m.broadcast(m.persistent[input], single.persistent[input])
	}
	m.Refresh(expr.PerRun)
}

// broadcast sets every lane of a register to the same cells.
func (m *Machine) broadcast(register, cells []float64) {
	for i, value := range cells {
		simd.Fill(register[i*m.Lanes:][:m.Lanes], value)
	}
}

// Evaluator returns a function that interprets a graph in one lane, for the inputs as they are now.
// The result is a constant node, which can explain why a cell is not finite. It is slow.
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
