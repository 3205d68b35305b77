package ngm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/numeric/digraph"
	"github.com/kermack/kermack/internal/numeric/krylov"
)

// A vSolver solves (V + s) y = b. Then y is how long those who arrive as b stay in each cell, with later
// times discounted at the rate s. One Gauss-Seidel sweep along the exits solves most models. Loops and
// shedding take more sweeps, or GMRES with the sweep as its preconditioner.
type vSolver struct {
	exits   [][]exit // of each cell
	order   []int    // of the cells: upstream first
	hazards []float64
	leaving []float64 // the sum of each cell's hazards
	ignored []bool    // the cells that are left out, where y is 0

	x         []float64       // the input of movements
	movements program.Routine // −V x

	inflow, residual, y []float64
	probe               []float64 // positive, and with no pattern
	oneSweep            bool      // is enough, as the probe has shown
	failed              bool      // since it was last cleared
}

func newVSolver(exits []exit, x []float64, movements program.Routine) *vSolver {
	n := len(movements.Out)
	v := &vSolver{
		exits:     make([][]exit, n),
		leaving:   make([]float64, n),
		ignored:   make([]bool, n),
		x:         x,
		movements: movements,
		inflow:    make([]float64, n),
		residual:  make([]float64, n),
		y:         make([]float64, n),
	}
	for i := range n {
		v.probe = append(v.probe, patternless(i))
	}
	graph := digraph.New(n)
	for _, e := range exits {
		v.exits[e.from] = append(v.exits[e.from], e)
		if e.to >= 0 {
			graph.Link(e.from, e.to)
		}
	}
	v.order = graph.Postorder()
	slices.Reverse(v.order)
	return v
}

// patternless is a number between 1 and 2, another for each i.
func patternless(i int) float64 { return 1 + math.Mod(float64(i)*math.Phi, 1) }

func (v *vSolver) setHazards(hazards []float64) {
	v.hazards, v.oneSweep = hazards, false
	for cell, exits := range v.exits {
		v.leaving[cell] = 0
		for _, e := range exits {
			hazards[e.hazard] = max(hazards[e.hazard], 0)
			v.leaving[cell] += hazards[e.hazard]
		}
	}
}

// findTrapped marks the cells, other than the ignored, from which no way leads out.
func (v *vSolver) findTrapped(trapped []bool) {
	for cell, ignored := range v.ignored {
		trapped[cell] = !ignored
	}
	leadsOut := func(e exit) bool { return v.hazards[e.hazard] != 0 && (e.to < 0 || !trapped[e.to]) }
	for changed := true; changed; {
		changed = false
		for _, cell := range slices.Backward(v.order) {
			if trapped[cell] && slices.ContainsFunc(v.exits[cell], leadsOut) {
				trapped[cell], changed = false, true
			}
		}
	}
}

// sweep solves for the exits that lead downstream alone. y may be b.
func (v *vSolver) sweep(y, b []float64, discount float64) {
	copy(v.inflow, b)
	for _, cell := range v.order {
		y[cell] = 0
		if v.ignored[cell] {
			continue
		}
		y[cell] = v.inflow[cell] / (v.leaving[cell] + discount)
		for _, e := range v.exits[cell] {
			if e.to >= 0 {
				v.inflow[e.to] += v.hazards[e.hazard] * y[cell]
			}
		}
	}
}

// multiply sets dst to (V + discount) y.
func (v *vSolver) multiply(dst, y []float64, discount float64) {
	copy(v.x, y)
	floats.ScaleTo(dst, discount, y)
	floats.Sub(dst, v.movements.Eval())
}

// solve returns y, which the next call overwrites.
func (v *vSolver) solve(b []float64, discount float64) []float64 {
	const maxSweeps = 20
	v.sweep(v.y, b, discount)
	if v.oneSweep {
		return v.y
	}
	for sweep := range maxSweeps {
		v.multiply(v.residual, v.y, discount)
		floats.SubTo(v.residual, b, v.residual)
		correction := v.residual
		v.sweep(correction, v.residual, discount)
		floats.Add(v.y, correction)
		if isNegligible(correction, v.y) {
			v.oneSweep = sweep == 0 && slices.Equal(b, v.probe)
			return v.y
		}
	}
	v.sweep(v.y, b, discount)
	preconditioned := func(dst, y []float64) {
		v.multiply(dst, y, discount)
		v.sweep(dst, dst, discount)
	}
	if !krylov.GMRES(preconditioned, v.y, slices.Clone(v.y), 1e-10) {
		v.failed = true
	}
	return v.y
}

func isNegligible(correction, y []float64) bool {
	roundoff := 1e-15 * floats.Norm(y, math.Inf(1))
	for i, change := range correction {
		if !(math.Abs(change) <= 1e-13*math.Abs(y[i])+roundoff) {
			return false
		}
	}
	return true
}

// staysEnd reports whether every stay comes to an end under a discount. For a matrix with no positive
// entry off its diagonal, that is so exactly if (V + s) y = b has a positive solution for a positive b.
func (v *vSolver) staysEnd(discount float64) bool {
	v.failed, v.oneSweep = false, false
	for cell, y := range v.solve(v.probe, discount) {
		if !v.ignored[cell] && !(y > 0 && y <= math.MaxFloat64) {
			return false
		}
	}
	return !v.failed
}

// slowest is the least rate at which any cell is left.
func (v *vSolver) slowest() float64 {
	least := math.Inf(1)
	for cell, rate := range v.leaving {
		if !v.ignored[cell] {
			least = min(least, rate)
		}
	}
	return least
}
