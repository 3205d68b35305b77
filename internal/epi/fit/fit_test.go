package fit

import (
	"reflect"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
)

func TestReproducesLikelihood(t *testing.T) {
	m := epitest.Model(t, `param r = 1 in [0, 50]; state X; flow f: -> X = r; time 0 to 9; observe y ~ poisson(new(f))
		scenario early { from 1: r *= 2 }; scenario late { from 3: r *= 2 }`)
	f := solve(t, newProblem(t, MLE, m, epitest.Series(t, "day,y;1,4;2,6"), "r"))
	for _, scenario := range m.Scenarios {
		if got, want := f.ReproducesLikelihood(t.Context(), f.Estimated(), scenario), scenario.Name != "early"; got != want {
			t.Errorf("in %s, got %v", scenario.Name, got)
		}
	}
}

func TestDrawsFor(t *testing.T) {
	m := epitest.Model(t, product)
	a, b := m.Params[0].CellTarget(0), m.Params[1].CellTarget(0)
	f := &Fit{
		Model:      m,
		Parameters: []Parameter{{Target: a, Interval: Interval{Estimate: 2}}, {Target: b, Interval: Interval{Estimate: 3}}},
		Draws:      [][]float64{{1.9, 3.1}, {2.1, 2.9}},
	}
	withASet, err := f.Estimated().WithValues(a, []float64{5})
	epitest.Check(t, err)
	if got := f.DrawsFor(withASet).Points; !reflect.DeepEqual(got, [][]float64{{3.1}, {2.9}}) {
		t.Errorf("got %v, want the draws of b alone", got)
	}
}
