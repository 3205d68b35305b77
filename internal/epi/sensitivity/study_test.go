package sensitivity

import (
	"fmt"
	"math"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

func TestDesignErrors(t *testing.T) {
	const unranged = "param k = 0.5; state X = 9; flow loss: X -> = k * X; time 0 to 4"
	for _, c := range []struct {
		name, method, text string
		samples            int
		words              string
	}{
		{"unknown method", "morris", decay, 64, `no sensitivity by "morris"`},
		{"no range", Sobol, unranged, 64, "has a range"},
		{"local and stochastic", Local, decay + "; method gillespie", 64, "needs a method such as ode"},
		{"too few samples", PRCC, decay, MinSamples, "too few to tell anything"},
		{"too many samples", Sobol, decay, MaxRuns, "pass the limit"},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := newStudy(t, c.method, c.text, "final(X)")
			s.Samples = c.samples
			epitest.WantNote(t, note.Of(s.Design()), note.Usage, c.words)
		})
	}
}

func TestNoteMergedCells(t *testing.T) {
	s := newStudy(t, PRCC, "group g = [a, b]; param k[g] = [1, 2] in [0, 3]; state X[g] = k; time 0 to 1", "final(sum(X))")
	epitest.Check(t, s.Design())
	epitest.WantNote(t, s.Notes, note.Assumption, "vary single cells, as in k[a]")
}

func TestRanked(t *testing.T) {
	var r Result
	for _, index := range []float64{math.NaN(), 0, 0.2, -0.7} {
		r.Parameters = append(r.Parameters, Parameter{Indices: []Estimate{{Value: 1}, {Value: index}}})
	}
	var got []float64
	for _, p := range r.Ranked() {
		got = append(got, p.Indices[1].Value)
	}
	if fmt.Sprint(got) != "[-0.7 0.2 0 NaN]" {
		t.Errorf("got %v", got)
	}
}
