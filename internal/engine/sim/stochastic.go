package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/program"
	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/text/note"
)

// This file has what the stochastic methods share.

// piecewiseConstant is the dense output of a method in which people stay where they are until a step ends.
type piecewiseConstant struct{}

// piecewiseConstantSlots is the size of such a method's work array, which holds only y.
const piecewiseConstantSlots = ySlot + 1

func (piecewiseConstant) denseWeights(_ float64, weights []float64) { weights[ySlot] = 1 }

// planStochastic checks that the model counts whole people, and chooses the step unless one is given.
// It takes the parameters as they are declared, so that the plan does not depend on what is varied.
func (p *Plan) planStochastic(stepGiven bool) error {
	declared := system.New(p.Model, system.Request{Scenario: p.Request.Scenario})
	if err := p.checkWholePeople(declared); err != nil {
		return err
	}
	if !stepGiven {
		p.Step = defaultBinomialStep(declared)
	}
	return nil
}

// checkWholePeople refuses a model that starts with fractions of a population, and notes any other rounding of its start.
func (p *Plan) checkWholePeople(declared *system.System) error {
	start := declared.AtStart()(declared.Start.Node()).Values
	cell := slices.IndexFunc(start, func(x float64) bool { return math.Abs(x-math.Round(x)) > 1e-12 })
	if cell < 0 {
		return nil
	}
	total := floats.Sum(start)
	if total < 2 || total < 10 && start[cell] < 0.5 {
		return note.Errorf(note.BadModel,
			"%s moves whole people, but this model starts with %.3g in all, as fractions of a population do", p.Method, total).
			Hintf("multiply the starting values by a population N, and divide the rate of infection by N")
	}
	p.SharedNotes.Add(note.Infof(note.Altered,
		"starting values are rounded to whole people, up or down at random: %s from %.6g to %.0f or %.0f",
		p.CellName(cell), start[cell], math.Floor(start[cell]), math.Ceil(start[cell])))
	return nil
}

// A reaction is one cell of a transition. It has a cell among the rates, and changes up to three of the state vector.
type reaction struct {
	rate     int32
	from, to int32 // -1 for the outside
	total    int32 // the flow's cumulative total; -1 unless something reads it
}

// listReactions lists the reactions in the order of their rates.
func listReactions(sys *system.System) (reactions []reaction) {
	firstCell := map[*expr.Node]int{} // of each total
	offset := sys.Cells
	for _, total := range sys.Totals {
		firstCell[total] = offset
		offset += total.Size
	}
	for _, t := range sys.Transitions {
		first, hasTotal := firstCell[t.Flow.Total]
		for i := range t.Node.Size {
			re := reaction{
				rate:  int32(len(reactions)),
				from:  int32(t.From.Cell(i)),
				to:    int32(t.To.Cell(i)),
				total: -1,
			}
			if hasTotal && t.Counted {
				re.total = int32(first + i%t.Shape.Size())
			}
			reactions = append(reactions, re)
		}
	}
	return reactions
}

// indexBy lists one cell of each reaction, as the index of a gather or a scatter.
func indexBy(reactions []reaction, cell func(reaction) int32) []int32 {
	index := make([]int32, len(reactions))
	for i, re := range reactions {
		index[i] = cell(re)
	}
	return index
}

func rateCell(re reaction) int32  { return re.rate }
func fromCell(re reaction) int32  { return re.from }
func toCell(re reaction) int32    { return re.to }
func totalCell(re reaction) int32 { return re.total }

// compileStateUpdate compiles after = before + N × counts, where N is the stoichiometry
// matrix of some reactions, and counts is how many times each has fired.
func (r *run) compileStateUpdate(after, before, counts []float64, reactions []reaction) simd.Code {
	state := r.machine.Alias(before)
	fired := r.machine.Alias(counts)
	scatter := func(cell func(reaction) int32) *expr.Node {
		return expr.Scatter(fired, indexBy(reactions, cell), state.Size)
	}
	change := expr.Sub(scatter(toCell), scatter(fromCell))
	if len(r.system.Totals) > 0 {
		change = expr.Add(change, scatter(totalCell))
	}
	return r.machine.Compile(program.Output{Value: expr.Add(state, change), Into: after})
}
