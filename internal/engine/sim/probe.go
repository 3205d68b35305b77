package sim

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
)

// A probe gathers one reading of a run, in vector code. A moment that never
// comes is infinitely late, so that first_time(c) < 100 is then false.
type probe struct {
	*system.Probe
	lanes   int
	value   []float64 // so far
	highest []float64 // of a peak; otherwise nil
	before  []float64 // highest, before the last row
	rising  []bool    // in each lane
}

func (p *probe) missing(lane int) bool {
	for i := lane; i < len(p.value) && p.highest == nil; i += p.lanes {
		if math.IsInf(p.value[i], 1) {
			return true
		}
	}
	return false
}

// undefined finds a cell that has met an undefined value, or is -1.
func (p *probe) undefined() int {
	if p.highest != nil {
		return slices.IndexFunc(p.highest, func(x float64) bool { return !(x < math.Inf(1)) })
	}
	return slices.IndexFunc(p.value, math.IsNaN)
}

// probes are those of one pass.
type probes struct {
	*run
	all                   []*probe
	onRows, onTime, onEnd *sampler // nil if no probe needs them
	moments               program.Routine
}

func newProbes(r *run, pass int) *probes {
	ps := &probes{run: r}
	var onRows, onTime, onEnd []program.Output
	var moments []*expr.Node
	for _, written := range r.Probes {
		if written.Pass != pass {
			continue
		}
		x := written.Of.Node
		p := &probe{Probe: written, lanes: r.Lanes, value: r.Alloc(x.Size), rising: make([]bool, r.Lanes)}
		value := r.Alias(p.value)
		update := func(n *expr.Node) program.Output { return program.Output{Value: n, Into: p.value} }
		finite := expr.Add(x, expr.Mul(expr.Const(0), x)) // or else NaN, for infinity means never
		switch p.Function {
		case "peak":
			p.highest, onRows = p.value, append(onRows, update(expr.Max(value, x)))
		case "peak_time":
			p.highest = r.Alloc(x.Size)
			highest := r.Alias(p.highest)
			onRows = append(onRows, update(expr.Select(expr.Less(highest, x), model.T, value)), program.Output{Value: expr.Max(highest, x), Into: p.highest})
		case "first_time":
			onRows = append(onRows, update(expr.Select(x, expr.Min(value, model.T), value)))
		case "at":
			onTime, moments = append(onTime, update(expr.Select(expr.Map(expr.OpEqual, model.T, p.At), finite, value))), append(moments, p.At)
		case "final":
			onEnd = append(onEnd, update(finite))
		}
		ps.all = append(ps.all, p)
	}
	sampler := func(outputs []program.Output) *sampler {
		if outputs == nil {
			return nil
		}
		return r.newSampler(outputs...)
	}
	ps.onRows, ps.onTime, ps.onEnd = sampler(onRows), sampler(onTime), sampler(onEnd)
	ps.moments = r.Routine(expr.Concat(moments...))
	return ps
}

// begin empties the probes, and adds what they must watch.
func (ps *probes) begin(watches []watch) []watch {
	for _, p := range ps.all {
		simd.Fill(p.value, math.Inf(1))
		simd.Fill(p.highest, math.Inf(-1))
	}
	watchWith := func(s *sampler, times []float64) {
		if s != nil {
			watches = append(watches, watch{times, func(t float64, left int) error { return ps.feed(s, t, left) }})
		}
	}
	moments := slices.DeleteFunc(slices.Clone(ps.moments.Get()), func(t float64) bool { return !(t >= ps.Time.Start && t <= ps.Time.End) })
	slices.Sort(moments)
	watchWith(ps.onRows, ps.ownRows)
	watchWith(ps.onTime, slices.Compact(moments))
	watchWith(ps.onEnd, ps.ownRows[len(ps.ownRows)-1:])
	return watches
}

func (ps *probes) feed(s *sampler, t float64, left int) error {
	if left == 0 && s == ps.onRows {
		for _, p := range ps.all {
			p.before = append(p.before[:0], p.highest...)
		}
	}
	s.sample(t)
	if ps.Lanes > 1 { // a batch looks for faults only at the end
		return nil
	}
	return ps.check(t)
}

func (ps *probes) check(t float64) error {
	for _, p := range ps.all {
		if i := p.undefined(); i >= 0 {
			return ps.fault(i, func() error { return system.Quantities{p.Of}.Undefined(i, ps.Evaluator(0), "at "+ps.Time.Describe(t)) })
		}
	}
	return nil
}

// end hands the readings to the measures.
func (ps *probes) end() error {
	for _, p := range ps.all {
		copy(ps.Input(p.Result), p.value)
		clear(p.rising)
		for i, highest := range p.highest {
			if highest-p.before[i] > 10*ps.Rtol*math.Abs(highest) {
				p.rising[i%p.lanes] = true
			}
		}
	}
	return ps.check(ps.Time.End)
}
