package policy

import (
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/lang/model"
)

// At the answer, x is 0.5 and X is r / 2, so the constraint holds for the three draws in which r is at least 2.
func TestRiskAndBase(t *testing.T) {
	g := answer(t, newGoal(t, "param x = 0.1 in [0, 1]; param r = 2; state X = r * x; time 0 to 1", "x", "x", "final(X) >= 1"))
	params := g.Job.Model.Params
	draws := batch.Draws{
		Targets: []model.Target{params[0].WholeTarget(), params[1].WholeTarget()},
		Points:  [][]float64{{0, 1}, {0, 3}, {0, 4}, {0, 5}}, // the answer overrides the draws of x
	}
	risk, err := g.Risk(t.Context(), draws, nil)
	epitest.Check(t, err)
	epitest.WantNear(t, "the probability", risk.Measures[1].Mean(), 0.75, 1e-12)

	base, err := g.Base(t.Context(), nil)
	epitest.Check(t, err)
	epitest.WantNear(t, "X as written", base.Measures[0], 0.2, 1e-12)
}
