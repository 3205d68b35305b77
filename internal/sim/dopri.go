package sim

import (
	"math"

	"github.com/kermack/kermack/internal/simd"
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
		dense: func(theta float64, w []float64) {
			rest := 1 - theta
			bulge := theta * theta * rest * rest
			for i, b := range &dopriEnd { // Hermite's cubic, and a quartic term
				w[i] = theta*theta*(3-2*theta)*b + bulge*dopriBulge[i]
			}
			w[0] += theta * rest * rest
			w[6] -= theta * theta * rest
		},
	}
)

// dopri is the explicit scheme of the adaptive method.
type dopri struct {
	*adaptive
	stages
	errorWeights [7]float64
	estimate     simd.Code
	keepEnd      simd.Code
}

func newDopri(a *adaptive) *dopri {
	d := &dopri{adaptive: a, stages: a.newStages(&dormandPrince), keepEnd: a.Map(simd.Copy, a.next, a.x)}
	d.estimate = a.Product(a.errors, d.errorWeights[:], a.work[a.stride:], len(d.errorWeights), a.stride)
	return d
}

func (*dopri) order() float64 { return 5 }
func (*dopri) begin()         {}

func (d *dopri) try(h float64) error {
	for i := 1; i < len(d.c); i++ {
		d.loadState(i, h)
		if i == len(d.c)-1 {
			d.keepEnd.Run()
		}
		if err := d.evaluate(d.stages.slopes[i], d.t+d.c[i]*h); err != nil {
			return err
		}
	}
	for i, e := range &dopriError {
		d.errorWeights[i] = h * e
	}
	d.estimate.Run()
	return nil
}

func (d *dopri) weigh(theta, h float64, weights []float64) { d.tableau.weigh(theta, h, weights) }

// stiffness estimates h times the fastest rate in each lane, from the last two
// stages, which share their time (Hairer and Wanner, Solving ODEs II, section IV.2).
func (d *dopri) stiffness(h float64) []float64 {
	copy(d.x, d.next) // for the cells that the stage leaves out
	d.loadState(5, h)
	slopes, states := make([]float64, d.Lanes), make([]float64, d.Lanes)
	for i, end := range d.next {
		if end == d.x[i] {
			continue
		}
		scale := d.Atol + d.Rtol*math.Abs(end)
		slope, state := (d.row(7)[i]-d.row(6)[i])/scale, (end-d.x[i])/scale
		slopes[i%d.Lanes] += slope * slope
		states[i%d.Lanes] += state * state
	}
	for lane := range slopes {
		slopes[lane] = h * math.Sqrt(slopes[lane]/states[lane])
	}
	return slopes
}
