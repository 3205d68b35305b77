package policy

import (
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/lang/model"
)

func TestRoundPoint(t *testing.T) {
	ranged := batch.Factor{Range: model.Range{Low: 0, High: 2}}
	listed := batch.Factor{Values: []float64{1. / 3}}
	got := roundPoint([]batch.Factor{ranged, ranged, ranged, listed}, []float64{1. / 3, 1e-9, 2 - 1e-9, 1. / 3}, 6)
	if want := []float64{0.333333, 0, 2, 1. / 3}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The optimum is 1/3, which rounds down to a value that is not feasible.
func TestChooseAnswerStaysFeasible(t *testing.T) {
	g := answer(t, newGoal(t, "param x = 0 in [0, 1]; state X = 3 * x; time 0 to 1", "x", "x", "final(X) >= 1"))
	epitest.WantNear(t, "x", g.Point[0], 1./3, 1e-5)
	if !g.Feasible || 3*g.Point[0] < 1 {
		t.Errorf("got %+v", g.Result)
	}
}
