package sensitivity

import (
	"math"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

// What is left at day 4 is start × exp(−4k), and the half-life is ln 2 / k.
func TestLocalElasticities(t *testing.T) {
	for _, c := range []struct {
		name, measure, factor string
		want, tolerance       float64
	}{
		{"k on what is left", "final(X)", "k", -2, 1e-6},
		{"start on what is left", "final(X)", "start", 1, 1e-6},
		{"k on the half-life", "first_time(X < start / 2)", "k", -1, 2e-3},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := newStudy(t, Local, decay, c.measure, "k", "start")
			epitest.Check(t, answer(t, s))
			j := slices.IndexFunc(s.Parameters, func(p Parameter) bool { return p.Name == c.factor })
			epitest.WantNear(t, "the elasticity", s.Parameters[j].Indices[0].Value, c.want, c.tolerance)
		})
	}
}

func TestLocalAtAKink(t *testing.T) {
	s := newStudy(t, Local, decay, "max(k, 0.5)", "k", "start")
	epitest.Check(t, answer(t, s))
	if got := s.Parameters[0].Indices[0].Value; !math.IsNaN(got) {
		t.Errorf("a kink has the elasticity %v", got)
	}
	epitest.WantNote(t, s.Notes, note.NoValue, "a fall gives 0 and a rise 1")
}

// Y is 100 k t exp(−k t), whose peak is 100 / e whatever k is. On the row of day 1 the elasticity is 1 − k.
func TestCompareWithFinerRows(t *testing.T) {
	const text = "param k = 0.8; state X = 100, Y; flow f: X -> Y = k * X; flow g: Y -> = k * Y; time 0 to 4"
	s := newStudy(t, Local, text, "peak(Y)", "k")
	epitest.Check(t, answer(t, s))
	epitest.WantNear(t, "the elasticity", s.Parameters[0].Indices[0].Value, 0.2, 1e-6)
	epitest.WantNote(t, s.Notes, note.CoarseRows, "elasticities of the highest row")
}

// The elasticity of N + a + 2b to b is 2b / (N + a + 2b).
func TestLocalWithAnOffset(t *testing.T) {
	s := newStudy(t, Local, linear, "final(X)", "b")
	epitest.Check(t, answer(t, s))
	epitest.WantNear(t, "the elasticity", s.Parameters[0].Indices[0].Value, 1e-8, 1e-11)

	s = newStudy(t, Local, linear, "N + max(b, 0.5)", "b")
	epitest.Check(t, answer(t, s))
	epitest.WantNote(t, s.Notes, note.NoValue, "has no elasticity")

	s = newStudy(t, Local, linear, "1e11 + b", "b")
	epitest.Check(t, answer(t, s))
	epitest.WantNote(t, s.Notes, note.Imprecise, "last digits")
}

func TestLocalTakesNoErrorForAnEffect(t *testing.T) {
	for _, measure := range []string{"final(S + E + I + R)", "final(R)", "1 + (sigma - 0.5)^2"} {
		s := newStudy(t, Local, seir, measure)
		epitest.Check(t, answer(t, s))
		epitest.WantNear(t, "the elasticity of "+measure, s.Parameters[0].Indices[0].Value, 0, 0)
	}
	s := newStudy(t, Local, seir, "final(S + E + I + R) - 1e6")
	if answer(t, s) == nil && math.Abs(s.Parameters[0].Indices[0].Value) > 0 {
		t.Errorf("rounding error has the elasticity %v", s.Parameters[0].Indices[0].Value)
	}
}
