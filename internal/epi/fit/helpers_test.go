package fit

import (
	"context"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/numeric/optimize"
)

func wantInterval(t *testing.T, what string, got, want Interval, tolerance float64) {
	t.Helper()
	epitest.WantNear(t, what, got.Estimate, want.Estimate, tolerance)
	epitest.WantNear(t, what+"'s lower end", got.Lower, want.Lower, tolerance)
	epitest.WantNear(t, what+"'s upper end", got.Upper, want.Upper, tolerance)
}

// arrivals is a model of Poisson counts with the mean r a day. A range or a prior follows the value of r.
func arrivals(t *testing.T, declaration string) *model.Model {
	t.Helper()
	return epitest.Model(t, "param r = 1 "+declaration+`; state X; flow f: -> X = r; time 0 to 4
		observe y ~ poisson(new(f)); scenario doubled { r *= 2 }`)
}

// newProblem returns a problem that is ready for Design.
func newProblem(t *testing.T, method string, m *model.Model, s *data.Series, free ...string) *Problem {
	t.Helper()
	job := &batch.Job{Model: m, Scenarios: m.Scenarios[:1], Options: sim.Options{Seed: 1}}
	p := &Problem{Job: job, Method: method, ESS: 1000, Iterations: 70_000}
	epitest.Check(t, p.Match(s))
	var err error
	p.Free, err = ParseFree(m, "free", free)
	epitest.Check(t, err)
	return p
}

func prepare(t *testing.T, p *Problem) {
	t.Helper()
	epitest.Check(t, p.Design())
	epitest.Check(t, p.Job.Prepare())
}

func solve(t *testing.T, p *Problem) *Fit {
	t.Helper()
	prepare(t, p)
	epitest.Check(t, p.Answer(t.Context()))
	return p.Fit
}

// objectiveOf makes an objective of a function that is feasible everywhere.
func objectiveOf(f func(u []float64) float64) objective {
	return func(_ context.Context, us [][]float64) ([]optimize.Score, error) {
		scores := make([]optimize.Score, len(us))
		for i, u := range us {
			scores[i].Objective = f(u)
		}
		return scores, nil
	}
}
