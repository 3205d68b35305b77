package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

// The pair of orders 5 and 4 of Dormand and Prince (1980), with Shampine's dense
// output (Hairer, Nørsett and Wanner, Solving ODEs I, sections II.5 and II.6).
var (
	dopriEnd   = [7]float64{35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84, 0}
	dopriError = [7]float64{71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40}
	dopriBulge = [7]float64{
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
			dopriEnd[:6],
		},
		// Nothing needs the second stage once the sixth is made, so the seventh takes its row.
		rows: []int{2, 0, 3, 4, 5, 6, 0},
		dense: func(theta, h float64, w []float64) {
			rest, b, d := 1-theta, &dopriEnd, &dopriBulge
			along, bulge := h*theta*theta*(3-2*theta), h*theta*theta*rest*rest // Hermite's cubic, and a quartic term
			w[0], w[yRow], w[2] = bulge*d[6]-h*theta*theta*rest, 1, along*b[0]+bulge*d[0]+h*theta*rest*rest
			for i := 2; i < 6; i++ {
				w[i+1] = along*b[i] + bulge*d[i]
			}
		},
	}
)

// dopri is the explicit scheme of the adaptive method.
type dopri struct {
	*adaptive
	*stages
	estimate simd.Code
	// whole is a step in one piece, for when nothing need be done between its
	// stages; and the same without the rates at its end.
	whole, wholeWithoutRates simd.Code
}

func newDopri(a *adaptive) *dopri {
	d := &dopri{adaptive: a, stages: a.newStages(&dormandPrince)}
	d.estimate = d.sum(dopriError[:], 0, expr.Stretch{End: a.Size()})
	d.states[6] = append(d.states[6], a.Map(expr.OpCopy, a.next, a.x)...)
	var phases []simd.Phase
	for i := 1; i < len(d.c); i++ {
		var setClock simd.Code
		if a.timed {
			setClock = simd.Call(func() { a.setClock(a.t + d.c[i]*a.taken) })
		}
		phases = append(phases, simd.Phase{Code: slices.Concat(setClock, d.states[i], d.slopes[i].plain), Results: [][]float64{d.slopes[i].out}})
	}
	phases[0] = simd.Phase{Code: slices.Concat(a.carry, phases[0].Code), Results: [][]float64{a.y, d.slopes[0].out}}
	for _, read := range a.stretches(a.Plain.Change, false) { // the second stage serves only later stages
		phases[0].Results = append(phases[0].Results, a.cells(d.slopes[1].out, read))
	}
	last, judge := &phases[len(phases)-1], simd.Phase{Code: slices.Concat(d.estimate, a.judge.Code), Results: [][]float64{a.judge.Memory}}
	last.Results = append(last.Results, a.next)
	d.wholeWithoutRates = a.Hot(append(slices.Clone(phases), judge)...)
	last.Results = append(slices.Clip(last.Results), a.rates)
	d.whole = a.Hot(append(phases, judge)...)
	return d
}

func (*dopri) order() float64 { return 5 }
func (*dopri) begin()         {}

func (d *dopri) try(h float64) error {
	d.setStep(h)
	switch {
	case d.rationing || d.clamping || d.careful:
		d.carry.Run()
		for i := 1; i < len(d.c); i++ {
			d.states[i].Run()
			if err := d.evaluate(d.slopes[i], d.t+d.c[i]*h); err != nil {
				return err
			}
		}
		d.estimate.Run()
		d.judge.Run()
	case d.ratesAreSafe:
		d.wholeWithoutRates.Run()
	default:
		d.whole.Run()
	}
	return nil
}

func (d *dopri) weigh(theta, h float64, weights []float64) { d.dense(theta, h, weights) }

// stiffness estimates h times the fastest rate in each lane: how much the slope
// changes along the last step's error, which the fastest mode dominates.
func (d *dopri) stiffness(h float64) []float64 {
	d.estimate.Run()
	errors, nudged := slices.Clone(d.x), d.spare()
	floats.Add(d.x, d.next)
	slopes, states := make([]float64, d.Lanes), make([]float64, d.Lanes)
	if d.evaluate(nudged, d.t+h) != nil {
		return slopes
	}
	for i, e := range errors {
		scale := d.atol + d.Rtol*math.Abs(d.next[i])
		slope, state := (nudged.out[i]-d.last.out[i])/scale, e/scale
		slopes[i%d.Lanes] += slope * slope
		states[i%d.Lanes] += state * state
	}
	for lane := range slopes {
		slopes[lane] = h * math.Sqrt(slopes[lane]/states[lane])
	}
	return slopes
}
