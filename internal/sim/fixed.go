package sim

import (
	"math"

	"github.com/kermack/kermack/internal/expr"
	"github.com/kermack/kermack/internal/simd"
)

// A tableau is an explicit Runge-Kutta method. Stage i is evaluated at
// t + c[i] h and y + h Σ a[i][j] k[j]; the last row of a gives the step's end.
type tableau struct {
	c []float64
	a [][]float64
	// dense gives the weight of each stage at the part theta of a step.
	dense func(theta float64, weights []float64)
}

var euler = tableau{
	c:     []float64{0},
	a:     [][]float64{{}, {1}},
	dense: func(theta float64, w []float64) { w[0] = theta },
}

// rk4 is Kutta's classical method, with its continuous extension of order 3
// (Hairer, Nørsett and Wanner, Solving ODEs I, section II.6).
var rk4 = tableau{
	c: []float64{0, 0.5, 0.5, 1},
	a: [][]float64{{}, {0.5}, {0, 0.5}, {0, 0, 1}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}},
	dense: func(theta float64, w []float64) {
		square, cube := theta*theta, 2*theta*theta*theta/3
		w[0], w[1], w[2], w[3] = theta-1.5*square+cube, square-cube, square-cube, cube-square/2
	},
}

// stages is a tableau bound to a run, with stage i in row i+1 of its work.
type stages struct {
	*tableau
	slopes  []*slope
	weights [][]float64
	states  []simd.Code // put the state of each row of a into x: between the ends, only what the rates read
}

func (r *run) newStages(t *tableau) stages {
	s := stages{tableau: t}
	for i := range t.c {
		s.slopes = append(s.slopes, r.newSlope(r.row(i+1), i == 0 || i == len(t.c)-1))
	}
	for i, row := range t.a {
		s.weights = append(s.weights, make([]float64, 1+len(row)))
		s.weights[i][0] = 1
		s.states = append(s.states, r.combination(s.weights[i], r.stretches(r.Plain.Change, i == 0 || i == len(t.a)-1)...))
	}
	return s
}

func (s *stages) loadState(i int, h float64) {
	for j, a := range s.a[i] {
		s.weights[i][j+1] = h * a
	}
	s.states[i].Run()
}

func (t *tableau) weigh(theta, h float64, weights []float64) {
	weights[0] = 1
	t.dense(theta, weights[1:])
	for i := 1; i < len(weights); i++ {
		weights[i] *= h
	}
}

// fixed takes steps of one size. It rations any stage that would overdraw a
// cell if it held for the whole step. The step's end is a mean of the stages,
// so that is not overdrawn either.
type fixed struct {
	*run
	stages
	h          float64
	wholeSteps []simd.Code // y + h k[i] into next
	spans      [][]float64 // their weights
	extremes   *simd.Extremes
}

func newFixed(r *run) *fixed {
	t := &rk4
	if r.Method == "euler" {
		t = &euler
	}
	r.allocWork(len(t.c) + 1)
	f := &fixed{run: r, stages: r.newStages(t), extremes: r.Extremes(r.people(r.next))}
	for i := range t.c {
		f.spans = append(f.spans, []float64{1, 0})
		f.wholeSteps = append(f.wholeSteps, r.Product(r.people(r.next), f.spans[i], r.work, 2, (i+1)*r.stride))
	}
	return f
}

func (*fixed) reset()   {}
func (*fixed) restart() {}

func (f *fixed) step(stop float64) (float64, error) {
	end := min(stop, grid{f.Time.Start, f.Step}.after(f.t))
	f.h = end - f.t
	for i, c := range f.c {
		if err := f.stage(i, f.t+c*f.h); err != nil {
			return 0, err
		}
	}
	f.loadState(len(f.c), f.h)
	f.clampX.Run()
	copy(f.next, f.x)
	if least, _ := f.extremes.Find(); math.IsNaN(least) {
		return 0, f.unbounded(expr.NotFinite(f.next), end)
	}
	return end, nil
}

func (f *fixed) stage(i int, t float64) error {
	f.loadState(i, f.h)
	f.clampX.Run()
	f.rationing, f.spans[i][1] = false, f.h
	if err := f.evaluate(f.stages.slopes[i], t); err != nil {
		return err
	}
	f.wholeSteps[i].Run()
	least, _ := f.extremes.Find()
	if f.rationing = least < 0; f.rationing {
		for cell, people := range f.people(f.y) {
			f.allowance[cell] = people / f.h
		}
		if err := f.evaluate(f.stages.slopes[i], t); err != nil {
			return err
		}
		f.noteShortage()
	}
	switch {
	case i == 0: // later stages are only trials, and may overshoot
		return f.checkRates(t)
	case math.IsNaN(least):
		return f.ratesDefined(t)
	}
	return nil
}

func (f *fixed) weigh(t float64, weights []float64) { f.tableau.weigh((t-f.t)/f.h, f.h, weights) }
