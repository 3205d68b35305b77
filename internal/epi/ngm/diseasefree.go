package ngm

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// diseaseFree finds the disease-free state from the first moment of a run. It is for one goroutine.
type diseaseFree struct {
	population *population
	frame      *frame
	// atHome is the state as declared or, if it is not, with everyone sent home.
	atHome     program.Routine
	switches   program.Routine // the conditions of the when rules
	natural    *equilibrium    // nil if the state is declared
	controlled *equilibrium    // made when first needed
}

// A settlement is a disease-free moment, and how it was reached.
type settlement struct {
	moment  []float64
	atHome  []float64 // the moment before births and deaths acted
	adrift  []bool    // the parts of the demography that have no equilibrium
	drifted []float64 // where those were heading, or nil
}

func newDiseaseFree(p *population, kernels *simd.Set) *diseaseFree {
	s := p.network.roles.system
	d := &diseaseFree{population: p, frame: newFrame(s, kernels)}
	var conditions []*expr.Node
	for _, t := range s.Schedule.Triggers {
		if t.Rule != nil {
			conditions = append(conditions, expr.Indicator(t.Flip.Node))
		}
	}
	d.switches = d.frame.compile(expr.Concat(conditions...))
	if s.DiseaseFree != nil {
		d.atHome = d.frame.compile(s.DiseaseFree)
		return d
	}
	d.atHome = d.frame.machine.Routine(p.makeWhole(s, p.sendHome(expr.Slice(d.frame.moment, 0, s.Cells))))
	d.natural = newEquilibrium(p.demography(false), s, kernels)
	return d
}

// find gives the disease-free state for the varied parameters at a point.
func (d *diseaseFree) find(point, first []float64) settlement {
	d.frame.vary(point)
	d.frame.set(d.frame.system.Model.Time.Start, first)
	found := settlement{atHome: make([]float64, len(first))}
	copy(found.atHome, d.atHome.Eval())
	d.setSwitches(found.atHome)
	found.moment = slices.Clone(found.atHome)
	if d.natural != nil {
		found.adrift, found.drifted = d.natural.settle(point, found.moment)
		d.setSwitches(found.moment)
	}
	return found
}

// setSwitches turns on the when rules whose conditions hold at a moment, and the others off.
func (d *diseaseFree) setSwitches(moment []float64) {
	s := d.frame.system
	if len(s.Schedule.Triggers) == 0 {
		return
	}
	clear(moment[s.Cells:])
	d.frame.set(s.Model.Time.Start, moment)
	copy(moment[s.Cells:], d.switches.Eval())
}

// underVaccination gives the equilibrium that vaccination leads to from the disease-free state, at the rates of the start.
// It is nil if nobody is vaccinated then, or if there is no such equilibrium.
func (d *diseaseFree) underVaccination(point, diseaseFree []float64) []float64 {
	p, s := d.population, d.frame.system
	if !slices.ContainsFunc(p.network.edges, func(e *edge) bool { return p.kindOf(e) == protection }) {
		return nil
	}
	if d.controlled == nil {
		d.controlled = newEquilibrium(p.demography(true), s, d.frame.machine.Kernels)
	}
	moment := slices.Clone(diseaseFree)
	adrift, _ := d.controlled.settle(point, moment)
	demography, vaccinated := d.controlled.demography, false
	for i, part := range demography.parts {
		cells := demography.cells[part.first:part.end]
		hasProtection := slices.ContainsFunc(cells, func(cell int) bool { return !p.naive[cell] })
		if hasProtection && adrift[i] {
			return nil
		}
		vaccinated = vaccinated || slices.ContainsFunc(cells, func(cell int) bool { return !p.naive[cell] && moment[cell] > 0 })
	}
	if !vaccinated {
		return nil
	}
	d.setSwitches(moment)
	return moment
}

// checkDeclared fails if a declared disease-free state is none.
func checkDeclared(r *roles, moment []float64) error {
	for _, v := range r.system.Model.DiseaseFree {
		state := r.system.States[slices.Index(r.system.Model.States, v.State)]
		for _, cell := range v.Cells {
			value := moment[state.Offset+int(cell)]
			switch {
			case !(value >= 0) || math.IsInf(value, 1):
				return syntax.Errorf(v.Name.Pos, "%s would be %.6g in the disease-free state, which is no number of people", state.Shape.CellName(state.Name, int(cell)), value)
			case value > 0 && r.isInfected(state):
				return syntax.Errorf(v.Name.Pos, "%s is an infected state, so it is empty in the disease-free state", state.Name).Hintf("leave it out")
			}
		}
	}
	return nil
}

// r0At is the reproduction number where a trace of infection meets a disease-free moment.
// It is NaN, and not proportional, if that depends on how small the trace is.
func (k *matrix) r0At(moment []float64) (r0 float64, proportional bool) {
	start := k.frame.system.Model.Time.Start
	k.moveTo(start, moment, math.Sqrt(trace))
	withMore := k.radius(0)
	k.moveTo(start, moment, trace)
	r0 = k.radius(0)
	const nothing = 1e-9 // as of a rate that grows with the square of the cases
	switch {
	case !expr.IsFinite(r0) || math.Abs(withMore-r0) <= 1e-6*r0:
		return r0, true
	case max(r0, withMore) < nothing && slices.Max(k.v.hazards) < 1/math.Sqrt(trace):
		return 0, true
	}
	return math.NaN(), false
}
