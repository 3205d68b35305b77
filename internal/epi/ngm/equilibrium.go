package ngm

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/system"
)

// An equilibrium finds where a demography comes to rest, by pseudo-transient continuation: implicit Euler steps that grow
// until they are Newton's. Unlike Newton's method alone, it follows the population to the equilibrium that attracts it, and
// keeps its size where births replace deaths. It is for one goroutine.
type equilibrium struct {
	demography *demography
	frame      *frame
	in, out    program.Routine

	hazards program.Routine
	v       *vSolver // for I/h − J; nil until a population is not at rest
}

func newEquilibrium(d *demography, s *system.System, kernels *simd.Set) *equilibrium {
	e := &equilibrium{demography: d, frame: newFrame(s, kernels)}
	if len(d.cells) > 0 {
		in, out := d.flows(s)
		e.in, e.out = e.frame.compile(in), e.frame.compile(out)
	}
	return e
}

func (e *equilibrium) compileJacobian() {
	s, d := e.frame.system, e.demography
	var hazards []*expr.Node
	for _, t := range s.Transitions {
		ones := map[*expr.Node]*expr.Node{}
		if t.From.State != nil {
			ones[t.From.State.People] = expr.Fill(1, t.From.State.People.Size)
		}
		hazards = append(hazards, expr.Differentiator(ones)(t.Node))
	}
	var exits []exit
	for i, r := range d.routes {
		if r.from != outside {
			exits = append(exits, exit{from: r.from, to: r.to, hazard: i})
		}
	}
	x := expr.Input(len(d.cells), expr.PerMoment, nil)
	e.hazards = e.frame.compile(d.along(expr.Concat(hazards...)))
	e.v = newVSolver(exits, e.frame.machine.Input(x), e.frame.compile(d.jacobianProduct(s, x)))
}

// settle moves a moment to the equilibrium under the rates of the start. A part that has none, because it grows without
// end, dies out or drains a cell for good, is left as it is and marked as adrift. If any is, drifted is where the population was heading.
func (e *equilibrium) settle(point, moment []float64) (adrift []bool, drifted []float64) {
	adrift = make([]bool, len(e.demography.parts))
	if len(adrift) == 0 {
		return adrift, nil
	}
	e.frame.vary(point)
	for {
		y := slices.Clone(moment)
		if e.march(y, adrift) {
			copy(moment, y)
			return adrift, drifted
		}
		if drifted == nil {
			drifted = y
		}
	}
}

// march takes steps until all parts but those adrift are at rest. Or else it marks more as adrift, and reports false.
func (e *equilibrium) march(y []float64, adrift []bool) (atRest bool) {
	const (
		maxSteps    = 150
		maxChange   = 1e15 // in the size of a part, before it counts as exploding or dying out
		longestStep = 1e3  // in mean lifetimes; far longer ones are singular where births replace deaths
	)
	d := e.demography
	sizes := make([]float64, len(d.parts))
	for i, p := range d.parts {
		sizes[i] = e.size(p, y)
	}
	start := slices.Clone(y)
	net := make([]float64, len(d.cells))
	h := 0.0
	for step := 0; ; step++ {
		e.frame.set(e.frame.system.Model.Time.Start, y)
		floats.SubTo(net, e.in.Eval(), e.out.Eval())
		moving, failed := false, false
		for i, p := range d.parts {
			size := e.size(p, y)
			if sizes[i] == 0 {
				sizes[i] = size
			}
			switch {
			case adrift[i]:
			case size < sizes[i]/maxChange || !p.hasBirths && e.isDrained(p, start, y):
				adrift[i], failed = true, true
			case e.isAtRest(p):
			case step == maxSteps || !(size <= sizes[i]*maxChange):
				adrift[i], failed = true, true
			default:
				moving = true
			}
		}
		if failed || !moving {
			return !failed
		}
		fastest, slowest := e.linearise(adrift)
		h = min(cmp.Or(4*h, 0.1/fastest), longestStep/slowest)
		h = e.step(y, net, h)
	}
}

func (e *equilibrium) size(p part, moment []float64) (people float64) {
	for _, cell := range e.demography.cells[p.first:p.end] {
		people += moment[cell]
	}
	return people
}

// isDrained reports whether a cell of a part has lost all its people, as to a campaign of vaccination or to travel one way.
func (e *equilibrium) isDrained(p part, before, after []float64) bool {
	return slices.ContainsFunc(e.demography.cells[p.first:p.end], func(cell int) bool { return after[cell] < 1e-9*before[cell] })
}

// isAtRest reports whether as much flows into each cell of a part as out of it, or next to nothing does either.
func (e *equilibrium) isAtRest(p part) bool {
	in, out := e.in.Out[p.first:p.end], e.out.Out[p.first:p.end]
	negligible := 1e-16 * floats.Sum(in)
	for i := range in {
		if !(math.Abs(in[i]-out[i]) <= 1e-13*(in[i]+out[i])+negligible) {
			return false
		}
	}
	return true
}

// linearise prepares the solver at the frame's moment, and returns the range of the hazards there.
func (e *equilibrium) linearise(adrift []bool) (fastest, slowest float64) {
	if e.v == nil {
		e.compileJacobian()
	}
	e.v.setHazards(e.hazards.Eval())
	for i, p := range e.demography.parts {
		for cell := p.first; cell < p.end; cell++ {
			e.v.ignored[cell] = adrift[i]
		}
	}
	slowest = math.Inf(1)
	for _, hazard := range e.v.hazards {
		if hazard > 0 {
			fastest, slowest = max(fastest, hazard), min(slowest, hazard)
		}
	}
	if fastest == 0 {
		return 1, 1e-6
	}
	return fastest, slowest
}

// step takes a linearly implicit Euler step, (I/h − J) δ = f, of at most h, and returns its length.
// A step longer than the time in which the population grows e-fold would turn it negative, and is shortened.
func (e *equilibrium) step(y, net []float64, h float64) float64 {
	const maxTries = 30
	cells := e.demography.cells
	for range maxTries {
		e.v.failed = false
		change := e.v.solve(net, 1/h)
		roundoff := 1e-12 * floats.Norm(change, math.Inf(1))
		isValid := !e.v.failed
		for i, cell := range cells {
			isValid = isValid && y[cell]+change[i] >= -roundoff
		}
		if isValid {
			for i, cell := range cells {
				y[cell] = max(y[cell]+change[i], 0)
			}
			break
		}
		h /= 4
	}
	return h
}
