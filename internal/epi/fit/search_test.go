package fit

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/numeric/optimize"
	"github.com/kermack/kermack/internal/text/note"
)

// Counts of x² leave the sign of x open, and the prior alone gives the positive one e^0.5 times the weight.
func TestFindOptimaWithTwoSolutions(t *testing.T) {
	m := epitest.Model(t, `param x = 1 in [-5, 5] ~ normal(0.5, 2); state X; flow f: -> X = 100 * x^2; time 0 to 4
		observe y ~ poisson(new(f))`)
	fitWith := func(t *testing.T, method string, seed uint64) *Fit {
		p := newProblem(t, method, m, epitest.Series(t, "day,y;1,400;2,400;3,400"))
		p.Job.Seed = seed
		return solve(t, p)
	}
	for seed := range uint64(4) {
		t.Run(fmt.Sprint("mcmc with seed ", seed), func(t *testing.T) {
			f := fitWith(t, MCMC, seed)
			epitest.WantNear(t, "the mean", f.Parameters[0].Estimate, 2*math.Tanh(0.25), 0.15)
			epitest.WantNote(t, f.Notes, note.Unidentifiable, "separate solutions")
			epitest.WantNote(t, f.Notes, note.PoorFit, "fit poorly together")
		})
		t.Run(fmt.Sprint("mle with seed ", seed), func(t *testing.T) {
			f := fitWith(t, MLE, seed)
			x := f.Parameters[0]
			epitest.WantNear(t, "the interval's width", x.Upper-x.Lower, 2*2*(1+1.96/2/math.Sqrt(1200)), 0.005)
			epitest.WantNote(t, f.Notes, note.Unidentifiable, "another solution")
		})
	}
}

// The objective has two minima, at (0.2, 0.7) and (0.7, 0.2), and the search knows the first.
func TestAddSwappedOptima(t *testing.T) {
	free := Free{bounds: model.Range{Low: -1, High: 1}}
	e := &estimator{free: []Free{free, free}}
	search := e.minimiser(t.Context(), objectiveOf(func(u []float64) float64 {
		return 100 * math.Hypot(min(u[0], u[1])-0.2, max(u[0], u[1])-0.7)
	}), 0)
	optima, err := e.addSwappedOptima(search, []optimize.Point{{X: []float64{0.2, 0.7}}}, negligibleGap)
	epitest.Check(t, err)
	if len(optima) != 2 || !floats.EqualApprox(optima[1].X, []float64{0.7, 0.2}, 1e-12) {
		t.Errorf("got %v", optima)
	}
}

// X is 0 at the start, whatever r is.
func TestExplainInfeasible(t *testing.T) {
	m := epitest.Model(t, "param r = 1 in [0, 9]; state X; flow f: -> X = r; time 0 to 4; observe y ~ poisson(X)")
	p := newProblem(t, MLE, m, epitest.Series(t, "day,y;0,5;1,6"), "r")
	prepare(t, p)
	epitest.WantNote(t, note.Of(p.Answer(t.Context())), note.BadModel, "under which y can be 5")
}
