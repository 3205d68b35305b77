package sim

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/lang/system"
)

// evaluator is what evaluates the differential equations.
type evaluator struct {
	rates        []float64 // that the transitions asked for at the last evaluation
	rateExtremes *simd.Extremes
	timed        bool

	allowance, share      []float64
	nextShare, plainRates *program.Routine // compiled when first needed
	emptied               map[*system.State]bool

	rationing bool // the rationed equations are in use
	clamping  bool // a trial state below zero is read as zero, as sqrt(I) needs
	careful   bool // every evaluation is checked, to find where one goes wrong
}

func (r *run) prepareEvaluator() {
	r.rates = r.Alloc(r.Plain.Rates.Size())
	r.rateExtremes, r.timed = r.Extremes(r.rates), readsClock(r.Plain.Change)
	r.allowance = r.Place(r.Each(func(s *system.State) *expr.Node { return s.Allowance })...)
	r.share = r.Place(r.Each(func(s *system.State) *expr.Node { return s.Share })...)
}

// A slope is the equations, compiled to leave the change of x in out.
type slope struct {
	out             []float64
	plain, rationed simd.Code
}

// newSlope compiles the equations. The rates are kept only if something is to look at them.
func (r *run) newSlope(out []float64, withRates bool) *slope {
	if withRates {
		return &slope{out: out, plain: r.compileEquations(r.Plain, out)}
	}
	return &slope{out: out, plain: r.Compile(program.Output{Value: r.Plain.Change, Into: out})}
}

func (r *run) compileEquations(e system.Equations, out []float64) simd.Code {
	return r.Compile(program.Output{Value: e.Change, Into: out}, program.Output{Value: e.Rates.Node(), Into: r.rates})
}

func (r *run) setClock(t float64) {
	if r.timed {
		simd.Fill(r.clock, r.within(t))
	}
}

// evaluate computes the slope at x and t.
func (r *run) evaluate(s *slope, t float64) error {
	r.setClock(t)
	if r.clamping {
		r.clampX.Run()
	}
	if !r.rationing {
		s.plain.Run()
	} else {
		if s.rationed == nil {
			s.rationed = r.compileEquations(r.Rationed().Equations, s.out)
		}
		r.ration()
		s.rationed.Run()
	}
	if r.careful {
		return r.ratesDefined(t)
	}
	return nil
}

func (r *run) ratesDefined(t float64) error {
	if i := expr.NotFinite(r.x); i >= 0 {
		return r.unbounded(i, t)
	}
	if r.rationing {
		return r.definedAt(r.Rationed().Rates, r.rates, t)
	}
	copy(r.rates, r.askedRates())
	return r.definedAt(r.Plain.Rates, r.rates, t)
}

// askedRates computes the plain rates at x.
func (r *run) askedRates() []float64 {
	if r.plainRates == nil {
		r.plainRates = new(r.Routine(r.Plain.Rates.Node()))
	}
	return r.plainRates.Get()
}

// cellFault is a fault in one cell of the state, reported at the largest flow that touches it.
func (r *run) cellFault(index int, explain func(name string) *syntax.Diagnostic) error {
	return r.fault(index, func() error {
		d, offset, largest := explain(r.CellName(index)), 0, 0.0
		d.Pos = r.Owner(index).Pos
		for _, t := range r.Transitions {
			for i, rate := range r.rates[offset:][:t.Node.Size] {
				if (t.From.Cell(i) == index || t.To.Cell(i) == index) && !(math.Abs(rate) <= largest) {
					d.Pos, largest = t.Pos, math.Abs(rate)
				}
			}
			offset += t.Node.Size
		}
		return d
	})
}

func (r *run) unbounded(index int, t float64) error {
	return r.cellFault(index, func(name string) *syntax.Diagnostic {
		return syntax.Errorf(syntax.Pos{}, "%s grows without bound at %s", name, r.Time.Describe(t))
	})
}

// allowUnlessEmpty lets the empty cells of a state give only what flows into them.
func (r *run) allowUnlessEmpty(state []float64) {
	for i, people := range r.people(state) {
		r.allowance[i] = 0
		if people > 0 {
			r.allowance[i] = math.Inf(1)
		}
	}
}

// ration finds the shares that the cells can deliver. What one delivers is
// what the next receives, so it iterates; it starts from next to nothing, so
// that empty cells pass nobody round in a circle, and no round overdraws a cell.
func (r *run) ration() {
	if r.nextShare == nil {
		r.nextShare = new(r.Routine(r.Rationed().NextShare))
	}
	for i, allowed := range r.allowance {
		r.share[i] = 1e-30
		if math.IsInf(allowed, 1) {
			r.share[i] = 1
		}
	}
	if !iterate(r.share, *r.nextShare) && r.Lanes == 1 {
		r.note("empty states pass people round in a circle, which is followed only roughly: nobody is lost, but some move on too late")
	}
}

// iterate replaces values by what next makes of them, until that changes nothing.
func iterate(values []float64, next program.Routine) (settled bool) {
	for range 1000 {
		if slices.EqualFunc(values, next.Get(), func(a, b float64) bool { return !(math.Abs(a-b) > 1e-15*math.Abs(b)+1e-29) }) {
			return true
		}
		copy(values, next.Out)
	}
	return false
}

// noteShortage tells, once for each state, that its flows got less than they asked for.
func (r *run) noteShortage() {
	if r.Lanes > 1 || !r.rationing {
		return
	}
	for cell, share := range r.share {
		if share > 1-1e-9 || r.emptied[r.StateOf(cell)] {
			continue
		}
		state, name, when := r.StateOf(cell), r.CellName(cell), r.Time.Describe(r.t)
		r.emptied[state] = true
		switch {
		case !r.IsFixed():
			r.note("%s is empty at %s, so the flows out of it deliver only what comes in", name, when)
		case state.Proportional:
			r.note("a step of %g is too long for the rates out of %s: at %s it would take more than is there, and takes all", r.Step, name, when)
		default:
			r.note("%s runs empty in the step from %s, so the flows out of it deliver only what is there", name, when)
		}
	}
}

// checkRates stops the run if a rate of the last evaluation is undefined or negative.
func (r *run) checkRates(t float64) error {
	if least, _ := r.rateExtremes.Find(); math.IsNaN(least) {
		return r.ratesDefined(t)
	} else if least >= 0 {
		return nil
	}
	i := r.negativeRate()
	if i < 0 {
		return nil
	}
	return r.fault(i, func() error {
		q, cell := r.Plain.Rates.Find(i)
		return syntax.Errorf(q.Pos, "%s is negative at %s", q.Describe(cell), r.Time.Describe(t)).
			Hintf("people cannot move against an arrow: look for a negative parameter, or write a second flow for the way back")
	})
}

// negativeRate finds a rate of the last evaluation that is further below zero
// than the tolerance of the states can explain, as r X (1 − X/K) may be at K. It is -1 if there is none.
func (r *run) negativeRate() int {
	if least, _ := r.rateExtremes.Find(); !(least < 0) {
		return -1
	}
	highest, exact := slices.Clone(r.rates), slices.Clone(r.askedRates())
	for _, input := range r.Vector() {
		values := r.Input(input)
		kept := slices.Clone(values)
		for i := range values {
			values[i] += 10 * (r.Atol + r.Rtol*math.Abs(values[i]))
		}
		for i, rate := range r.askedRates() {
			highest[i] += math.Abs(rate - exact[i])
		}
		copy(values, kept)
	}
	for i, rate := range highest {
		if rate < 0 && rate < -1e-14*r.largest(r.x, i) {
			return i
		}
	}
	return -1
}
