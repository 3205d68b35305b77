package sim

import (
	"math"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
)

var euler = tableau{
	c:     []float64{0},
	a:     [][]float64{{}, {1}},
	rows:  []int{0},
	dense: func(theta, h float64, w []float64) { w[0], w[yRow] = h*theta, 1 },
}

// rk4 is Kutta's classical method, with its continuous extension of order 3
// (Hairer, Nørsett and Wanner, Solving ODEs I, section II.6).
var rk4 = tableau{
	c:    []float64{0, 0.5, 0.5, 1},
	a:    [][]float64{{}, {0.5}, {0, 0.5}, {0, 0, 1}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}},
	rows: []int{0, 2, 3, 4},
	dense: func(theta, h float64, w []float64) {
		square, cube := h*theta*theta, 2*h*theta*theta*theta/3
		w[0], w[yRow], w[2], w[3], w[4] = h*theta-1.5*square+cube, 1, square-cube, square-cube, cube-square/2
	},
}

// fixed takes steps of one size. It rations any stage that would overdraw a
// cell if it held for the whole step. The step's end is a mean of the stages,
// so that is not overdrawn either.
type fixed struct {
	*run
	*stages
	h          float64
	wholeSteps []simd.Code // y + h k[i] into next
	spans      []*float64  // the h in each of them
	emptying   []int       // the cells that run empty in this step
	extremes   *simd.Extremes
}

func newFixed(r *run) *fixed {
	t := &rk4
	if r.Method == "euler" {
		t = &euler
	}
	r.allocWork(len(t.c) + 1)
	f := &fixed{run: r, stages: r.newStages(t), extremes: r.Extremes(r.people(r.next))}
	for _, row := range t.rows {
		first, weights := min(row, yRow), []float64{1, 1}
		f.spans = append(f.spans, &weights[min(row, 1)])
		f.wholeSteps = append(f.wholeSteps, r.Product(r.people(r.next), weights, r.work[first*r.stride:], 2, (max(row, yRow)-first)*r.stride))
	}
	return f
}

func (*fixed) reset()   {}
func (*fixed) restart() {}

func (f *fixed) step(stop float64) (float64, error) {
	end := min(stop, grid{f.Time.Start, f.Step}.after(f.t))
	f.h = end - f.t
	f.setStep(f.h)
	f.accept.Run()
	f.emptying = f.emptying[:0]
	for i, c := range f.c {
		if err := f.stage(i, f.t+c*f.h); err != nil {
			return 0, err
		}
	}
	// A rate such as if(S > 0, doses, 0) would leave a part behind in step after step, so Euler's step empties a cell.
	for _, cell := range f.emptying {
		for _, later := range f.slopes[1:] {
			for i := cell % f.Lanes; i < len(f.y); i += f.Lanes {
				later.out[i] = f.slopes[0].out[i]
			}
		}
	}
	f.states[len(f.c)].Run()
	f.clampX.Run()
	for _, cell := range f.emptying {
		if f.x[cell] < 1e-12*f.y[cell] {
			f.x[cell] = 0
		}
	}
	copy(f.next, f.x)
	if least, _ := f.extremes.Find(); math.IsNaN(least) {
		return 0, f.unbounded(expr.NotFinite(f.next), end)
	}
	return end, nil
}

func (f *fixed) stage(i int, t float64) error {
	f.states[i].Run()
	f.clampX.Run()
	f.rationing, *f.spans[i] = false, f.h
	if err := f.evaluate(f.slopes[i], t); err != nil {
		return err
	}
	f.wholeSteps[i].Run()
	least, _ := f.extremes.Find()
	f.rationing = least < 0
	if f.rationing {
		for cell, people := range f.people(f.y) {
			f.allowance[cell] = people / f.h
		}
		if err := f.evaluate(f.slopes[i], t); err != nil {
			return err
		}
		f.noteShortage()
	}
	switch {
	case i == 0: // later stages are only trials, and may overshoot
		for cell := 0; least <= 0 && cell < len(f.share); cell++ {
			if f.y[cell] > 0 && f.y[cell]+f.h*f.slopes[0].out[cell] < 1e-12*f.y[cell] {
				f.emptying = append(f.emptying, cell)
			}
		}
		return f.checkRates(t)
	case math.IsNaN(least):
		return f.ratesDefined(t)
	}
	return nil
}

func (f *fixed) weigh(t float64, weights []float64) { f.dense((t-f.t)/f.h, f.h, weights) }
