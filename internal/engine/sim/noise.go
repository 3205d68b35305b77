package sim

import "math"

// detectNoise looks now and then for rounding noise in a rate that is large for the tolerance of the cell, or the total, that it flows into.
// Error control would follow such noise with ever shorter steps, so the run changes to the rationed equations, which have none.
func (a *adaptive) detectNoise() {
	const (
		interval = 17  // steps between tests
		fraction = 0.1 // of the tolerance, that noise may move in a step
	)
	r := a.run
	eq := &r.equations
	if r.system.Noise == nil || eq.noisy || a.steps%interval != 0 {
		return
	}
	if eq.noise == nil {
		eq.noise = new(r.machine.Routine(r.system.Noise))
	}
	copy(r.x, r.yNext)
	r.setClock(r.stepEnd)
	for i, noise := range eq.noise.Eval() {
		if math.Abs(noise)*a.hUsed > fraction*(a.atol+r.plan.Rtol*math.Abs(r.yNext[i])) {
			eq.noisy = true
			a.restart()
			return
		}
	}
}
