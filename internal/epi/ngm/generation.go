package ngm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/numeric/krylov"
	"github.com/kermack/kermack/internal/numeric/optimize"
)

// trace is the least number of people in an infected cell. It takes a derivative
// to the side of 0 where people are, as max(0, I) and if(I > 0, …) need.
const trace = 1e-60

// The orders of a next-generation matrix up to which it is formed in full: always, and if need be.
const smallOrder, denseOrder = 32, 1200

// nextGeneration is the matrix K = F V⁻¹ at one moment, on the cells where infections arrive:
// K[i, j] is how many infections in i one in j causes. It is for one goroutine.
type nextGeneration struct {
	*linear
	ctx     context.Context // once it ends, every figure is NaN
	machine *program.Machine
	*stays
	newInfections, exitHazards, peopled program.Routine

	cases    []float64 // the eigenvector: how a generation is spread over the arrivals
	arrivers []float64 // a value for each infected cell
	endless  int       // an infectious cell that nobody leaves, or -1
	perron   func(krylov.Operator, []float64) float64
}

func (l *linear) compile(ctx context.Context, kernels *simd.Set) *nextGeneration {
	m := program.New(kernels, 1)
	k := &nextGeneration{
		linear: l, ctx: ctx, machine: m, stays: newStays(l, m), cases: make([]float64, len(l.arrivals)), arrivers: make([]float64, len(l.cells)),
		newInfections: m.Routine(l.infections), exitHazards: m.Routine(l.hazards), peopled: m.Routine(l.inhabited(l.moment)),
	}
	if len(l.arrivals) <= smallOrder {
		k.perron = krylov.DensePerronRoot
	}
	return k
}

// vary sets the varied parameters.
func (k *nextGeneration) vary(point []float64) {
	copy(k.machine.Input(k.VariedValues), point)
	k.machine.Refresh(expr.PerRun)
}

// moveTo linearises at a moment, with at least so many people in each infected cell.
func (k *nextGeneration) moveTo(t float64, moment []float64, least float64) {
	values := k.machine.Input(k.moment)
	copy(values, moment)
	k.machine.Input(k.time)[0] = t
	k.machine.Refresh(expr.PerSegment)
	for i, peopled := range k.peopled.Eval() {
		values[k.cells[i]] = max(values[k.cells[i]], least*peopled)
	}
	k.machine.Refresh(expr.PerSegment)
	k.update(k.exitHazards.Eval())
	k.findEndless()
}

// findEndless looks whether the cells that nobody leaves infect anyone, themselves or by shedding.
func (k *nextGeneration) findEndless() {
	k.endless = slices.Index(k.ignored, true)
	if k.endless < 0 {
		return
	}
	for cell, ignored := range k.ignored {
		k.stays.x[cell] = 0
		if ignored {
			k.stays.x[cell] = 1
		}
	}
	infections, shedding := k.newInfections.Eval(), k.stays.movements.Eval()
	for cell, ignored := range k.ignored {
		if infections[cell] != 0 || !ignored && shedding[cell] > 0 {
			clear(k.ignored)
			return
		}
	}
	k.endless = -1
}

// stayOf is how long infections that arrive as given stay in each infected cell.
func (k *nextGeneration) stayOf(cases []float64, discount float64) []float64 {
	clear(k.arrivers)
	for i, cell := range k.arrivals {
		k.arrivers[cell] = cases[i]
	}
	return k.solve(k.arrivers, discount)
}

// caused sets dst to the infections that such stays cause.
func (k *nextGeneration) caused(dst, stay []float64) {
	copy(k.stays.x, stay)
	k.pick(dst, k.newInfections.Eval())
}

func (k *nextGeneration) pick(dst, ofAllCells []float64) {
	for i, cell := range k.arrivals {
		dst[i] = ofAllCells[cell]
	}
}

func (k *nextGeneration) matrix(discount float64) krylov.Operator {
	return func(dst, cases []float64) {
		if k.ctx.Err() != nil {
			simd.Fill(dst, math.NaN())
			return
		}
		k.caused(dst, k.stayOf(cases, discount))
	}
}

// radius is the spectral radius of F (V + discount)⁻¹: without a discount, the reproduction
// number. It is infinite if stays have no end, and NaN if it has no meaning.
func (k *nextGeneration) radius(discount float64) float64 {
	switch {
	case k.ctx.Err() != nil:
		return math.NaN()
	case len(k.arrivals) == 0:
		return 0
	case k.endless >= 0 && discount <= 0 || !k.end(discount):
		if expr.IndexNonFinite(k.stays.hazards) >= 0 {
			return math.NaN()
		}
		return math.Inf(1)
	}
	// The last eigenvector is a good guess, if no cell is missing from it.
	for i, x := range k.cases {
		k.cases[i] = 1e-3 / float64(len(k.cases))
		if x > 0 {
			k.cases[i] += x
		}
	}
	if k.perron == nil {
		k.choosePerron(discount)
	}
	radius := k.perron(k.matrix(discount), k.cases)
	if k.failed {
		return math.NaN()
	}
	return radius
}

// choosePerron tries Arnoldi's method. Where infection passes one way down a long chain of
// like groups, rounding moves its answer far, and the part of a vector along its eigenvector is huge.
func (k *nextGeneration) choosePerron(discount float64) {
	k.perron = krylov.PerronRoot
	matrix, even := k.matrix(discount), slices.Repeat([]float64{1 / math.Sqrt(float64(len(k.cases)))}, len(k.cases))
	radius := krylov.PerronRoot(matrix, k.cases)
	switch {
	case radius == 0:
		copy(k.cases, even)
	case math.Abs(krylov.EigenvalueDerivative(matrix, radius, k.cases, even)) < 1e4:
	case len(k.cases) <= denseOrder:
		k.perron = krylov.DensePerronRoot
	default:
		k.perron = func(krylov.Operator, []float64) float64 { return math.NaN() }
	}
}

// growthRate is the dominant eigenvalue of F − V: the discount under which a case
// just replaces itself (the Euler-Lotka equation). rt is the radius without one.
func (k *nextGeneration) growthRate(rt float64) float64 {
	shortfall := func(discount float64) float64 { return 1/k.radius(discount) - 1 }
	switch slowest := k.slowest(); {
	case math.IsNaN(rt) || math.IsInf(slowest, 1):
		return math.NaN()
	case rt <= 1:
		return optimize.Root(shortfall, -slowest, 0, -1, 1/rt-1, 1e-13, 1e-13)
	}
	for above := 1.0; above < 1e300; above *= 16 {
		if there := shortfall(above); !(there < 0) {
			return optimize.Root(shortfall, 0, above, 1/rt-1, there, 1e-13, 1e-13)
		}
	}
	return math.NaN()
}

// generationTime is the mean time from one infection to those that it causes,
// −d ln radius / d discount. The radius given must be the last one found.
func (k *nextGeneration) generationTime(radius float64) float64 {
	late := make([]float64, len(k.cases))
	k.caused(late, k.solve(slices.Clone(k.stayOf(k.cases, 0)), 0))
	return k.relativeChange(radius, late)
}

// relativeChange is the change in ln radius where the matrix changes so that its eigenvector gives this much more.
func (k *nextGeneration) relativeChange(radius float64, more []float64) float64 {
	switch {
	case !(radius > 0) || math.IsInf(radius, 1):
		return math.NaN()
	case floats.Norm(more, 2) <= 1e-11*radius: // what rounding leaves of terms that cancel
		return 0
	}
	return krylov.EigenvalueDerivative(k.matrix(0), radius, k.cases, more) / radius
}
