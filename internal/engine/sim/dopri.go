package sim

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/simd"
)

const (
	dopriSlots = 7 // y, and six for the seven stages
	dopriLast  = 6 // the last stage, which is f at the step's end, and so the first stage of the next step (FSAL)
)

// The pair of orders 5 and 4 of Dormand and Prince (1980), with Shampine's dense
// output (Hairer, Nørsett and Wanner, Solving ODEs I, sections II.5 and II.6).
var (
	// dopriB is the weights of the solution of order 5.
	dopriB = [7]float64{35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84, 0}
	// dopriE is dopriB less the weights of order 4, and gives the error estimate.
	dopriE = [7]float64{71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40}
	// dopriD is the weights of the quartic term of the dense output.
	dopriD = [7]float64{
		-12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
		701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423,
	}
	dormandPrince = tableau{
		c: []float64{0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1},
		a: [][]float64{
			{},
			{1.0 / 5},
			{3.0 / 40, 9.0 / 40},
			{44.0 / 45, -56.0 / 15, 32.0 / 9},
			{19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
			{9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
			dopriB[:6],
		},
		// Nothing needs k[1] once k[5] has been computed, so k[6] takes its slot.
		slots: []int{2, 0, 3, 4, 5, 6, 0},
		dense: dopriDense,
	}
)

// dopriDense is the cubic Hermite interpolant through both ends of the step, plus θ² (1 − θ)² h Σ d[i] k[i].
func dopriDense(theta, h float64, w []float64) {
	b, d := &dopriB, &dopriD
	rest := 1 - theta
	hermite := h * theta * theta * (3 - 2*theta)
	quartic := h * theta * theta * rest * rest
	w[ySlot] = 1
	w[2] = hermite*b[0] + quartic*d[0] + h*theta*rest*rest // k[0]
	for i := 2; i < dopriLast; i++ {
		w[i+1] = hermite*b[i] + quartic*d[i]
	}
	w[0] = quartic*d[dopriLast] - h*theta*theta*rest // k[6]
}

// dopri is the explicit stepper of the adaptive method.
type dopri struct {
	run           *run
	control       *adaptive
	rk            *rungeKutta
	estimateError simd.Code // into x
	// wholeStep is an attempt as one piece of hot code, for when nothing need be done between its stages.
	// wholeStepNoRates is the same, but need not store the rates at the step's end.
	wholeStep, wholeStepNoRates simd.Code
}

func newDopri(a *adaptive) *dopri {
	r := a.run
	rk := newRungeKutta(r, &dormandPrince)
	d := &dopri{run: r, control: a, rk: rk, estimateError: rk.compileSum(0, dopriE[:], r.allCells())}
	rk.stageStates[dopriLast] = append(rk.stageStates[dopriLast], r.compileCopy(r.yNext, r.x)...)
	d.wholeStepNoRates = r.machine.Hot(d.phases(false)...)
	d.wholeStep = r.machine.Hot(d.phases(true)...)
	return d
}

// phases lists the code of an attempt, with what each part must store: a phase for each stage after the first, and one for the error.
func (d *dopri) phases(keepRates bool) (phases []simd.Phase) {
	r, a, k := d.run, d.control, d.rk.k
	for i := 1; i <= dopriLast; i++ {
		var setClock simd.Code
		if r.equations.timed {
			c := dormandPrince.c[i]
			setClock = simd.Call(func() { r.setClock(r.t + c*a.hUsed) })
		}
		phases = append(phases, simd.Phase{
			Code:    slices.Concat(setClock, d.rk.stageStates[i], k[i].plain),
			Results: [][]float64{k[i].dydt},
		})
	}

	first := &phases[0]
	first.Code = slices.Concat(a.carry, first.Code)
	first.Results = [][]float64{r.y, k[0].dydt}
	for _, read := range r.cellsRead(r.system.Plain.RHS) { // k[1] serves only the later stages, which read no other cells
		first.Results = append(first.Results, r.cells(k[1].dydt, read))
	}

	last := &phases[len(phases)-1]
	last.Results = append(last.Results, r.yNext)
	if keepRates {
		last.Results = append(last.Results, r.equations.rates)
	}

	return append(phases, simd.Phase{
		Code:    slices.Concat(d.estimateError, a.errorNorm.Code),
		Results: [][]float64{a.errorNorm.Memory},
	})
}

func (*dopri) errorOrder() float64 { return 5 }
func (*dopri) beginStep()          {}

func (*dopri) denseWeights(theta, h float64, weights []float64) { dopriDense(theta, h, weights) }

func (d *dopri) attempt(h float64) error {
	eq := &d.run.equations
	d.rk.setStepSize(h)
	switch {
	case eq.rationing || eq.clamping || eq.checking || d.run.crossings.isSliding():
		return d.attemptByStages(h)
	case d.control.ratesNonnegative:
		d.wholeStepNoRates.Run()
	default:
		d.wholeStep.Run()
	}
	return nil
}

// attemptByStages does what wholeStep does, but through run.evaluate, which can ration, clamp, check and slide.
func (d *dopri) attemptByStages(h float64) error {
	r := d.run
	d.control.carry.Run()
	for i := 1; i <= dopriLast; i++ {
		d.rk.stageStates[i].Run()
		if err := r.evaluate(d.rk.k[i], r.t+dormandPrince.c[i]*h); err != nil {
			return err
		}
	}
	d.estimateError.Run()
	d.control.errorNorm.Run()
	return nil
}
