package sim

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// A tableau is the Butcher tableau of an explicit Runge-Kutta method. Its stages are
//
//	k[i] = f(t + c[i] h, y + h Σ a[i][j] k[j])
//
// and the last row of a holds the weights b, which give the state at the step's end.
type tableau struct {
	c     []float64
	a     [][]float64
	slots []int // of the work array, that hold each k[i]
	// dense gives the weight of each slot in the state at t + theta × h.
	dense func(theta, h float64, weights []float64)
}

// rungeKutta is a tableau compiled for a run.
type rungeKutta struct {
	run     *run
	tableau *tableau
	k       []*rhs
	// stageStates[i] computes x = y + h Σ a[i][j] k[j]. All but the first and the last compute only the cells that the equations read.
	stageStates  []simd.Code
	coefficients []coefficient
}

// A coefficient is a weight in compiled code that must be h × a.
type coefficient struct {
	weight *float64
	a      float64
}

func newRungeKutta(r *run, t *tableau) *rungeKutta {
	rk := &rungeKutta{run: r, tableau: t}
	for i, slot := range t.slots {
		keepRates := i == 0 || i == len(t.slots)-1
		rk.k = append(rk.k, r.newRHS(r.slot(slot), keepRates))
	}
	for i, a := range t.a {
		ranges := r.allCells()
		if i > 0 && i < len(t.a)-1 {
			ranges = r.cellsRead(r.system.Plain.RHS)
		}
		rk.stageStates = append(rk.stageStates, rk.compileSum(1, a, ranges))
	}
	return rk
}

// compileSum compiles x = yWeight × y + h Σ a[j] k[j] for some ranges of cells. yWeight is 0 or 1.
func (rk *rungeKutta) compileSum(yWeight float64, a []float64, ranges []expr.CellRange) simd.Code {
	slots := rk.tableau.slots
	weights := make([]float64, max(slices.Max(slots), ySlot)+1)
	weights[ySlot] = yWeight
	rk.run.machine.MarkConstant(&weights[ySlot])
	first, last := ySlot, ySlot
	for j, slot := range slots[:len(a)] {
		if a[j] == 0 {
			continue
		}
		rk.coefficients = append(rk.coefficients, coefficient{&weights[slot], a[j]})
		first = min(first, slot)
		last = max(last, slot)
	}
	return rk.run.compileCombination(first, weights[first:last+1], ranges...)
}

// setStepSize sets h in all the compiled sums.
func (rk *rungeKutta) setStepSize(h float64) {
	for _, c := range rk.coefficients {
		*c.weight = h * c.a
	}
}
