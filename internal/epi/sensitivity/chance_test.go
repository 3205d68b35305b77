package sensitivity

import (
	"fmt"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

// In births, X is Poisson with the mean a + 2b. That mean has the variance 5/12, and chance adds 1.5 / runs.
const births = "param a = 0.5 in [0, 1]; param b = 0.5 in [0, 1]; param idle = 0 in [0, 1]; state X; flow f: -> X = a + 2 * b + 0 * idle; time 0 to 1"

func newStochasticStudy(t *testing.T, method string, runs int, vary ...string) *Study {
	t.Helper()
	s := newStudy(t, method, births, "final(X)", vary...)
	s.Job.Method = "gillespie"
	s.Job.Runs = runs
	return s
}

func TestSobolIndicesAreThoseOfTheExpectedValue(t *testing.T) {
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			s := newStochasticStudy(t, Sobol, 5)
			s.Job.Seed = seed
			epitest.Check(t, answer(t, s))
			epitest.WantNear(t, "the mean", s.Value, 1.5, 0.03)
			for j, want := range []float64{0.2, 0.8, 0} {
				for _, index := range s.Parameters[j].Indices {
					epitest.WantNear(t, s.Parameters[j].Name, index.Value, want, min(index.Upper-index.Lower, 0.1))
				}
			}
		})
	}
}

func TestSobolRefusesChanceAlone(t *testing.T) {
	epitest.WantNote(t, note.Of(answer(t, newStochasticStudy(t, Sobol, 4, "idle"))), note.BadModel, "no more than chance")
}

func TestNoteChance(t *testing.T) {
	s := newStochasticStudy(t, PRCC, 3)
	epitest.Check(t, answer(t, s))
	epitest.WantNear(t, "the share of chance", s.chanceShare(), 0.5/(0.5+5.0/12), 0.05)
	epitest.WantNote(t, s.Notes, note.Imprecise, "weakens the correlations")

	s = newStochasticStudy(t, Sobol, 1)
	epitest.Check(t, answer(t, s))
	epitest.WantNote(t, s.Notes, note.Imprecise, "with one run")
}
