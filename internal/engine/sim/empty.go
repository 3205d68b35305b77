package sim

import (
	"math"
	"slices"
)

// An adaptive step ends at the moment when a cell runs empty. From then on the
// rationed equations hold the cell at 0, until more flows in than is asked of it.

// slopeAfresh evaluates the slope at t and y, with the equations that this state needs.
func (a *adaptive) slopeAfresh() error {
	copy(a.x, a.y)
	a.stale = false
	if a.doubts != nil {
		least, _ := a.Extremes(a.doubts.Get()).Find()
		a.ratesAreSafe = least >= 0
	}
	a.rationing = a.rationing && slices.Contains(a.people(a.y), 0)
	if !a.rationing {
		if err := a.evaluate(a.first, a.t); err != nil {
			return err
		}
		for i, people := range a.people(a.y) {
			if people == 0 && a.first.out[i] < 0 {
				a.rationing = true
			}
		}
	}
	if a.rationing {
		a.allowUnlessEmpty(a.y)
		if err := a.evaluate(a.first, a.t); err != nil {
			return err
		}
		a.noteShortage()
	}
	return a.checkRates(a.t)
}

// keepAboveZero cuts the last step where a cell runs empty or a flow turns negative.
func (a *adaptive) keepAboveZero() {
	if a.hasFixedDraws {
		// Such a cell can run empty and fill again within one step.
		for part := 0.125; part < 1; part += 0.125 {
			if a.cutAtEmptying(a.t + part*a.taken) {
				return
			}
		}
	}
	if a.negative {
		if !a.cutAtEmptying(a.stepEnd) {
			a.cut(a.stepEnd)
		}
		return
	}
	if a.ratesAreSafe {
		return
	}
	if least, _ := a.rateExtremes.Find(); least < 0 && a.flowIsNegative(a.stepEnd) {
		a.cut(locate(a.t, a.stepEnd, a.flowIsNegative)) // and the next step reports it
	}
}

// cutAtEmptying looks for cells that are below zero at t by more than the tolerance explains.
func (a *adaptive) cutAtEmptying(t float64) bool {
	a.load(t)
	var overdrawn []int
	for i, people := range a.people(a.x) {
		if people < -10*(a.atol+a.Rtol*math.Abs(a.y[i])) {
			overdrawn = append(overdrawn, i)
		}
	}
	if overdrawn == nil {
		return false
	}
	a.cut(locate(a.t, t, func(t float64) bool {
		a.load(t)
		return slices.ContainsFunc(overdrawn, func(i int) bool { return a.x[i] < 0 })
	}))
	a.rationing = true
	return true
}

func (a *adaptive) flowIsNegative(t float64) bool {
	a.load(t)
	a.clampX.Run()
	return a.evaluate(a.spare(), t) != nil || a.negativeRate() >= 0
}

// spare is a slope that no step depends on.
func (a *adaptive) spare() *slope {
	if a.spareSlope == nil {
		a.spareSlope = a.newSlope(a.Alloc(a.Size()), true)
	}
	return a.spareSlope
}
