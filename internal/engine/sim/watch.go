package sim

import (
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// The adaptive method looks now and then at how its run is going.

func (a *adaptive) setAtol(atol float64) { a.atol, a.judge.Memory[0] = atol, atol }

// followTroughs keeps the absolute tolerance far below every cell that is
// falling. When a second wave comes depends on how deep the trough before it was.
func (a *adaptive) followTroughs() {
	const interval, below, deepest = 8, 1e-12, 1e-120
	if !a.sinkingAtol || a.steps < a.troughsAt+interval {
		return
	}
	a.troughsAt = a.steps
	for i, people := range a.people(a.next) {
		if people*below < a.atol && people > 0 && people < a.y[i] {
			a.setAtol(max(people*below, deepest))
		}
	}
}

// watchProgress gives up at the limit on steps, or once that is far out of reach.
func (a *adaptive) watchProgress() error {
	const interval = 20_000
	a.steps++
	if a.steps%interval != 0 {
		return nil
	}
	stepsLeft := interval * (a.Time.End - a.t) / (a.t - a.checkedAt)
	a.checkedAt = a.t
	if a.steps < MaxAdaptiveSteps && stepsLeft < 4*MaxAdaptiveSteps {
		return nil
	}
	return a.cellFault(a.culprit(), func(name string) *syntax.Diagnostic {
		d := syntax.Errorf(syntax.Pos{}, "%s needs such short steps at %s that the run would take more than %d", name, a.Time.Describe(a.t), MaxAdaptiveSteps)
		if a.Size() > MaxStiffCells {
			return d.Hintf("the stiff method takes at most %d equations: slow the fastest flow down, or merge the states that it joins", MaxStiffCells)
		}
		return d.Hintf("an if() on a state may be switching back and forth; a when rule with a gap between its thresholds does not")
	})
}

// watchStiffness goes over to the implicit scheme once stability, not accuracy,
// has kept the steps short for a while, and enough of them are left for that to pay.
func (a *adaptive) watchStiffness() error {
	const interval, evidence = 50, 3
	// An implicit run costs about as much as this many explicit steps.
	n, stepsLeft := float64(a.Size()), (a.Time.End-a.t)/a.taken
	cost := min(500*(4+n/2+n*n/500), MaxAdaptiveSteps/2)
	if stepsLeft < cost || a.steps%interval != 0 || a.scheme != a.explicit || n > MaxStiffCells {
		return nil
	}
	stiffness, stiffest, stiffLanes := a.explicit.stiffness(a.taken), 0, 0.0
	for lane, s := range stiffness {
		if s > 1 {
			stiffLanes++
			if !(s <= stiffness[stiffest]) {
				stiffest = lane
			}
		}
	}
	batchStep := max(float64(a.Lanes)/simd.Line, 1) // in the steps of a run alone
	if stiffLanes == 0 || stepsLeft*batchStep < cost*stiffLanes {
		a.stiffSteps = max(a.stiffSteps-1, 0)
		return nil
	}
	a.stiffSteps++
	if a.stiffSteps < evidence {
		return nil
	}
	return a.fault(stiffest, func() error {
		a.stiff = true
		a.note("the model is stiff, so the stiff method takes over at %s", a.Time.Describe(a.t))
		return nil
	})
}
