package policy

import (
	"math"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/epitest"
)

// distancing is an SIR model in shares of the population, where u cuts transmission.
const distancing = `param R0 = 3 in [1, 4]; param u = 0 in [0, 1]; state s = 1 - 1e-4, i = 1e-4, r
	infect infection: s -> i = (1 - u) * R0 / 10 * s * i; flow recovery: i -> r = i / 10; time 0 to 600 every 0.05`

// peakShare is the peak of i for some u, from the first integral of the SIR equations.
func peakShare(u float64) float64 {
	r0 := 3 * (1 - u)
	return 1 - (1+math.Log(r0*(1-1e-4)))/r0
}

// newGoal returns a goal of minimising, with one factor and 1024 samples, that is ready for Design.
func newGoal(t *testing.T, text, vary, objective string, constraints ...string) *Goal {
	t.Helper()
	m := epitest.Model(t, text)
	g := &Goal{Job: &batch.Job{Model: m, Scenarios: m.Scenarios[:1]}, Samples: 1024}
	epitest.Check(t, g.Parse([3]string{"vary", "objective", "constraint"}, []string{vary}, objective, constraints))
	return g
}

func answer(t *testing.T, g *Goal) *Goal {
	t.Helper()
	epitest.Check(t, g.Design())
	epitest.Check(t, g.Job.Prepare())
	epitest.Check(t, g.Answer(t.Context()))
	return g
}
