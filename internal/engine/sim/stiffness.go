package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/text/note"
)

// detectStiffness switches to the implicit stepper once stability, not accuracy, has kept the steps
// short for a while, and enough of them are left for the switch to pay. A batch ejects its stiffest lane instead.
func (a *adaptive) detectStiffness() error {
	const (
		interval      = 50 // steps between tests
		minStiffCount = 3  // by how many the tests that find stiffness must outnumber those that do not
	)
	r := a.run
	n := float64(r.system.Size())
	stepsLeft := (r.plan.Time.End - r.t) / a.hUsed
	implicitCost := min(500*(4+n/2+n*n/500), MaxAdaptiveSteps/2) // of a whole implicit run, roughly, in explicit steps
	if stepsLeft < implicitCost || a.steps%interval != 0 || a.stepper != a.explicit || n > MaxStiffCells {
		return nil
	}
	stiffness := a.estimateStiffness()
	stiffest := 0
	stiffLanes := 0.0
	for lane, s := range stiffness {
		if s > 1 {
			stiffLanes++
			if !(s <= stiffness[stiffest]) {
				stiffest = lane
			}
		}
	}
	stepCost := max(float64(r.lanes)/simd.Line, 1) // of a step of this batch, in steps of a single run
	if stiffLanes == 0 || stepsLeft*stepCost < implicitCost*stiffLanes {
		a.stiffCount = max(a.stiffCount-1, 0)
		return nil
	}
	a.stiffCount++
	if a.stiffCount < minStiffCount {
		return nil
	}
	return r.ejectOr(stiffest, func() error {
		a.stiff = true
		r.notes.Add(note.Infof(note.MethodChosen, "the model is stiff, so the stiff method takes over at %s", r.describe(r.t)))
		return nil
	})
}

// estimateStiffness estimates h |λ| in each lane, where λ is the dominant eigenvalue of the Jacobian.
// The fastest mode dominates the error estimate e of the last explicit step, so in the norm of the tolerance
//
//	|λ| ≈ ‖f(yNext + e) − f(yNext)‖ / ‖e‖
func (a *adaptive) estimateStiffness() []float64 {
	r := a.run
	a.explicit.estimateError.Run()
	errorEstimate := slices.Clone(r.x)
	perturbed := a.scratchRHS()
	floats.Add(r.x, r.yNext)
	stiffness := make([]float64, r.lanes)
	if r.evaluate(perturbed, r.t+a.hUsed) != nil {
		return stiffness
	}
	fSquares, ySquares := make([]float64, r.lanes), make([]float64, r.lanes)
	for i, e := range errorEstimate {
		scale := a.atol + r.plan.Rtol*math.Abs(r.yNext[i])
		df := (perturbed.dydt[i] - a.fEnd.dydt[i]) / scale
		dy := e / scale
		fSquares[i%r.lanes] += df * df
		ySquares[i%r.lanes] += dy * dy
	}
	for lane := range stiffness {
		stiffness[lane] = a.hUsed * math.Sqrt(fSquares[lane]/ySquares[lane])
	}
	return stiffness
}
