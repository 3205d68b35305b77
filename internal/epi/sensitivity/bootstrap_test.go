package sensitivity

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

// The mean of n values has the standard error sd / √n, and is nearly normal.
func TestBootstrapOfAMean(t *testing.T) {
	const n = 400
	values := floats.Span(make([]float64, n), 0, 1)
	replicates, err := bootstrap(t.Context(), rand.New(rand.NewPCG(1, 2)), n, func(weights []float64) []float64 {
		return []float64{stat.Mean(values, weights)}
	})
	epitest.Check(t, err)
	standardError := stat.PopStdDev(values, nil) / math.Sqrt(n)
	got := percentileInterval(0.5, replicates[0])
	epitest.WantNear(t, "the lower end", got.Lower, 0.5-1.96*standardError, 0.4*standardError)
	epitest.WantNear(t, "the upper end", got.Upper, 0.5+1.96*standardError, 0.4*standardError)
}

func TestNoteTies(t *testing.T) {
	s := newStudy(t, Sobol, ishigami, "final(Y)")
	s.Samples = 32
	epitest.Check(t, answer(t, s))
	epitest.WantNote(t, s.Notes, note.Imprecise, "too few to rank")
}
