package ngm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/lang/expr"
)

// basic finds the basic reproduction number, from the first moment of a run.
type basic struct {
	*nextGeneration
	first     *expr.Node
	putBack   *expr.Node // the states' cells, with everyone susceptible
	naiveCode program.Routine
	wavers    bool // the last R0 depended on the trace
}

func (k *nextGeneration) basic() *basic {
	b := &basic{nextGeneration: k, first: expr.Input(k.Cells, expr.PerMoment, nil)}
	b.putBack = k.naive(b.first)
	b.naiveCode = k.machine.Routine(b.putBack)
	return b
}

// r0 is the reproduction number where a trace of infection meets a naive population.
func (b *basic) r0(first []float64, trace float64) float64 {
	copy(b.machine.Input(b.first), first)
	b.moveTo(b.Model.Time.Start, append(slices.Clone(b.naiveCode.Eval()), first[b.Cells:]...), trace)
	return b.radius(0)
}

// steadyR0 is R0, or NaN if that depends on how small the trace is.
func (b *basic) steadyR0(first []float64) float64 {
	withMore, r0 := b.r0(first, math.Sqrt(trace)), b.r0(first, trace)
	b.wavers = expr.IsFinite(r0) && withMore != r0 && !(math.Abs(withMore-r0) <= 1e-6*r0)
	if b.wavers {
		return math.NaN()
	}
	return r0
}

// elasticities gives d ln R0 / d ln x for each varied factor, all of which are 1. r0 must
// be the last radius found. A parameter acts on the rates, and on who there is at the start.
//
// With u = V⁻¹x for the eigenvector x, the change in K x is dF u − F V⁻¹ dV u.
func (b *basic) elasticities(r0 float64) []float64 {
	all := make([]float64, len(b.Request.Varied))
	if !(r0 > 0) || math.IsInf(r0, 1) {
		floats.AddConst(math.NaN(), all)
		return all
	}
	direction := expr.Input(len(b.Request.Varied), expr.PerMoment, nil)
	seeds := map[*expr.Node]*expr.Node{b.VariedValues: direction}
	seeds[b.first] = expr.Differentiator(seeds)(b.Start.Node())
	seeds[b.moment] = expr.Concat(expr.Differentiator(seeds)(b.putBack), expr.Fill(0, b.moment.Size-b.Cells))
	derive := expr.Differentiator(seeds)
	changes := b.machine.Routine(expr.Concat(derive(b.infections), derive(b.linear.movements)))

	stay, n := slices.Clone(b.stayOf(b.cases, 0)), len(b.cells)
	direct, indirect := make([]float64, len(b.cases)), make([]float64, len(b.cases))
	for i := range all {
		unit := b.machine.Input(direction)
		clear(unit)
		unit[i] = 1
		copy(b.stays.x, stay)
		change := changes.Eval()
		b.pick(direct, change[:n])
		b.caused(indirect, b.solve(change[n:], 0))
		floats.Add(direct, indirect)
		all[i] = b.relativeChange(r0, direct)
		if math.Abs(all[i]) < 1e-9 { // below the error of the solution
			all[i] = 0
		}
	}
	return all
}
