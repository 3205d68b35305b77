package sim

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// RODAS, an L-stable Rosenbrock method of order 4 with an error estimate and a
// dense output of order 3 (Hairer and Wanner, Solving ODEs II, section VI.4).
// With the Jacobian J = ∂f/∂y, stage i solves
//
//	(I/(γh) − J) k[i] = f(t + α[i] h, y + Σ a[i][j] k[j]) + Σ c[i][j] k[j]/h + d[i] h ∂f/∂t
//
// The last stage's state is the solution of order 3. Adding k[5] gives that of order 4, so k[5] is the error estimate.
const rodasGamma = 0.25

var (
	rodasAlpha = [6]float64{0, 0.386, 0.21, 0.63, 1, 1}
	rodasD     = [6]float64{0.25, -0.1043, 0.1035, -0.0362}
	rodasA     = [6][5]float64{
		{},
		{1.544},
		{0.9466785280815826, 0.2557011698983284},
		{3.314825187068521, 2.896124015972201, 0.9986419139977817},
		{1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895},
		{1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1},
	}
	rodasC = [6][5]float64{
		{},
		{-5.6688},
		{-2.430093356833875, -0.2063599157091915},
		{-0.1073529058151375, -9.594562251023355, -20.47028614809616},
		{7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616},
		{8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054},
	}
	rodasDense = [2][5]float64{
		{10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662},
		{-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872},
	}
)

// The slots that rodas fills for its dense output, y + θ Δy + θ (1 − θ) (p + θ q).
const (
	rodasDeltaSlot = 3 // Δy = yNext − y
	rodasDenseSlot = 4 // p, and then q, which are the stages weighted by rodasDense
)

// rodas is the implicit stepper of the adaptive method, for one lane.
type rodas struct {
	run      *run
	control  *adaptive
	jacobian *jacobian
	lu       *luSolver
	k        [6][]float64
	scale    []float64 // the size of each cell, for pivoting
}

func newRodas(a *adaptive) *rodas {
	r := a.run
	n := r.system.Size()
	s := &rodas{
		run:      r,
		control:  a,
		jacobian: newJacobian(r),
		lu:       newLUSolver(n),
		scale:    r.machine.Alloc(n),
	}
	for i := range s.k {
		s.k[i] = r.machine.Alloc(n)
	}
	return s
}

func (*rodas) errorOrder() float64 { return 4 }

func (s *rodas) beginStep() {
	a := s.control
	a.carry.Run()
	if c := s.run.crossings; c.isSliding() {
		c.sliding.differentiate(s.jacobian, a.fStart.dydt, a.h, a.scratchRHS())
		return
	}
	s.jacobian.update()
}

func (s *rodas) attempt(h float64) error {
	r, a := s.run, s.control
	for i, y := range r.y {
		s.scale[i] = a.atol/r.plan.Rtol + math.Abs(y) + h*math.Abs(a.fStart.dydt[i])
	}
	s.lu.factor(1/(rodasGamma*h), s.jacobian.dfdy, s.scale)
	for i, k := range s.k {
		if i == 0 {
			copy(k, a.fStart.dydt)
		} else {
			copy(r.x, r.y)
			s.addStages(r.x, 1, rodasA[i][:i])
			copy(r.yNext, r.x)
			if err := r.evaluate(a.fEnd, r.t+rodasAlpha[i]*h); err != nil {
				return err
			}
			copy(k, a.fEnd.dydt)
		}
		s.addStages(k, 1/h, rodasC[i][:i])
		floats.AddScaled(k, h*rodasD[i], s.jacobian.dfdt)
		s.lu.solve(k)
	}
	errorEstimate := s.k[5]
	floats.Add(r.yNext, errorEstimate)

	floats.SubTo(r.slot(rodasDeltaSlot), r.yNext, r.y)
	for i, weights := range rodasDense {
		term := r.slot(rodasDenseSlot + i)
		clear(term)
		s.addStages(term, 1, weights[:])
	}

	copy(r.x, r.yNext)
	if err := r.evaluate(a.fEnd, r.t+h); err != nil {
		return err
	}
	floats.AddScaledTo(r.x, errorEstimate, 0, a.fEnd.dydt) // 0 × fEnd is NaN where that is not finite, which rejects the step
	a.errorNorm.Run()
	return nil
}

// addStages adds factor × Σ weights[j] k[j] to sum.
func (s *rodas) addStages(sum []float64, factor float64, weights []float64) {
	for j, weight := range weights {
		floats.AddScaled(sum, factor*weight, s.k[j])
	}
}

func (*rodas) denseWeights(theta, _ float64, w []float64) {
	clear(w)
	w[ySlot] = 1
	w[rodasDeltaSlot] = theta
	w[rodasDenseSlot] = theta * (1 - theta)
	w[rodasDenseSlot+1] = theta * theta * (1 - theta)
}
