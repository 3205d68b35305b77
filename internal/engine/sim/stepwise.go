package sim

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/system"
	"github.com/kermack/kermack/internal/text/note"
)

// stepwise is what the stochastic methods share: whole people, who stay where they are between steps.
type stepwise struct{ *run }

func newStepwise(r *run) stepwise {
	r.allocWork(yRow + 1)
	return stepwise{r}
}

func (stepwise) weigh(_ float64, weights []float64) { weights[yRow] = 1 }

// planChance refuses fractions of a population, and chooses a step for binomial
// in which about one in twenty, at most, leaves a state.
func (p *Plan) planChance(stepGiven bool) error {
	declared := system.New(p.Model, system.Request{Scenario: p.Scenario})
	start := declared.AtStart()(declared.Start.Node()).Values
	if cell := slices.IndexFunc(start, func(x float64) bool { return math.Abs(x-math.Round(x)) > 1e-12 }); cell >= 0 {
		if people := floats.Sum(start); people < 2 || people < 10 && start[cell] < 0.5 {
			return fmt.Errorf("%s moves whole people, but this model starts with %.3g in all, as fractions of a population do: "+
				"multiply the starting values by a population N, and divide the rate of infection by N", p.Method, people)
		}
		p.Remarks.Add(note.Infof(note.Other, "starting values are rounded to whole people: %s from %.6g to %.0f", p.CellName(cell), start[cell], math.Round(start[cell])))
	}
	if stepGiven {
		return nil
	}
	// With one more person in every cell, the empty ones have hazards too.
	seeded := map[*expr.Node]*expr.Node{}
	for i, s := range declared.States {
		seeded[s.People] = expr.Add(declared.Start[i].Node, expr.Const(1))
	}
	fastest, evaluate := 0.0, declared.AtStart()
	for i, hazards := range declared.Hazards() {
		if declared.States[i].Proportional {
			fastest = max(fastest, slices.Max(evaluate(expr.Replacer(seeded)(hazards)).Values))
		}
	}
	for p.Step = 0.125; p.Step*fastest > 0.05 && p.Step > 1.0/1024; {
		p.Step /= 2
	}
	return nil
}
