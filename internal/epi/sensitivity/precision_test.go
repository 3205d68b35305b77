package sensitivity

import (
	"math"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

// linear is a model in which X ends as N + a + 2b, whose variance is 1/12 + 4/12.
const linear = "param a = 0.5 in [0, 1]; param b = 0.5 in [0, 1]; param N = 1e8; state X = N, Y; flow f: -> X = a + 2 * b; flow g: -> Y = a + 2 * b; time 0 to 1"

func TestIndicesIgnoreOffsetAndScale(t *testing.T) {
	for measure, sd := range map[string]float64{
		"final(X)": 1, "final(Y) - 1e12": 1, "final(Y) + 1e14": 1, "1 + 1e-11 * final(Y)": 1e-11, "1e-200 * final(Y)": 1e-200, "1e200 * final(X)": 1e200,
	} {
		t.Run(measure, func(t *testing.T) {
			s := newStudy(t, Sobol, linear, measure)
			epitest.Check(t, answer(t, s))
			epitest.WantNear(t, "the sd", s.SD/sd, math.Sqrt(5.0/12), 0.005)
			for j, want := range []float64{0.2, 0.8} {
				epitest.WantNear(t, "the first-order index", s.Parameters[j].Indices[0].Value, want, 0.005)
				epitest.WantNear(t, "the total index", s.Parameters[j].Indices[1].Value, want, 0.005)
			}
			if s.Notes != nil {
				t.Error(s.Notes)
			}

			s = newStudy(t, PRCC, linear, measure)
			epitest.Check(t, answer(t, s))
			epitest.WantNear(t, "the PRCC of b", s.Parameters[1].Indices[0].Value, 1, 0.01)
		})
	}
}

// seir conserves its people, and its final size does not depend on sigma.
const seir = `param sigma = 0.5 in [0.3, 1]; state S = 999000, E, I = 1000, R
	infect new: S -> E = 0.6 * S * I / 1e6; flow onset: E -> I = sigma * E; flow end: I -> R = 0.3 * I; time 0 to 1000`

func TestCheckPrecisionRefusesNumericalError(t *testing.T) {
	for _, measure := range []string{"final(S + E + I + R)", "final(S + E + I + R) - 1e6", "final(R)", "1e-30 * final(S)"} {
		for _, method := range []string{"ode", "stiff", "rk4"} {
			t.Run(measure+"/"+method, func(t *testing.T) {
				s := newStudy(t, Sobol, seir, measure)
				s.Samples = 64
				s.Job.Method = method
				epitest.WantNote(t, note.Of(answer(t, s)), note.BadModel, "in every run")
			})
		}
	}
}

func TestCheckPrecisionNotesFewDigits(t *testing.T) {
	s := newStudy(t, Sobol, linear, "final(Y) + 1e15")
	epitest.Check(t, answer(t, s))
	epitest.WantNote(t, s.Notes, note.Imprecise, "blurs the figures")
}
