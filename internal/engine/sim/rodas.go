package sim

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// RODAS, an L-stable Rosenbrock method of order 4 with an error estimate and a
// dense output of order 3 (Hairer and Wanner, Solving ODEs II, section VI.4).
// Stage i solves (I/(γh) − J) k[i] = f(t + time[i] h, y + Σ a[i][j] k[j]) + Σ c[i][j] k[j]/h + drift[i] h ∂f/∂t.
const rodasGamma = 0.25

var (
	rodasTime  = [6]float64{0, 0.386, 0.21, 0.63, 1, 1}
	rodasDrift = [6]float64{0.25, -0.1043, 0.1035, -0.0362}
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

// rodas is the implicit scheme of the adaptive method, for one lane. It leaves
// the step's change in row 3 of the work, and the terms of its dense output in rows 4 and 5.
type rodas struct {
	*adaptive
	jacobian *jacobian
	solver   *solver
	k        [6][]float64
	scale    []float64
}

func newRodas(a *adaptive) *rodas {
	r := &rodas{adaptive: a, jacobian: newJacobian(a.run), solver: newSolver(a.Size()), scale: a.Alloc(a.Size())}
	for i := range r.k {
		r.k[i] = a.Alloc(a.Size())
	}
	return r
}

func (*rodas) order() float64 { return 4 }

func (r *rodas) begin() {
	r.carry.Run()
	r.jacobian.update()
}

func (r *rodas) try(h float64) error {
	for i, y := range r.y {
		r.scale[i] = r.atol/r.Rtol + math.Abs(y) + h*math.Abs(r.first.out[i])
	}
	r.solver.factor(1/(rodasGamma*h), r.jacobian.byState, r.scale)
	for i, k := range r.k {
		if i == 0 {
			copy(k, r.first.out)
		} else {
			copy(r.x, r.y)
			r.addStages(r.x, 1, rodasA[i][:i])
			copy(r.next, r.x)
			if err := r.evaluate(r.last, r.t+rodasTime[i]*h); err != nil {
				return err
			}
			copy(k, r.last.out)
		}
		r.addStages(k, 1/h, rodasC[i][:i])
		floats.AddScaled(k, h*rodasDrift[i], r.jacobian.byTime)
		r.solver.solve(k)
	}
	floats.Add(r.next, r.k[5])
	floats.SubTo(r.row(3), r.next, r.y)
	for i, weights := range rodasDense {
		clear(r.row(4 + i))
		r.addStages(r.row(4+i), 1, weights[:])
	}
	copy(r.x, r.next)
	if err := r.evaluate(r.last, r.t+h); err != nil {
		return err
	}
	floats.AddScaledTo(r.x, r.k[5], 0, r.last.out) // an undefined slope at the end must reject the step
	r.judge.Run()
	return nil
}

func (r *rodas) addStages(sum []float64, factor float64, weights []float64) {
	for j, weight := range weights {
		floats.AddScaled(sum, factor*weight, r.k[j])
	}
}

func (*rodas) weigh(theta, _ float64, w []float64) {
	clear(w)
	w[yRow], w[3], w[4], w[5] = 1, theta, theta*(1-theta), theta*theta*(1-theta)
}
