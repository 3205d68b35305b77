package likelihood

import (
	"math"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

func TestLogLikelihood(t *testing.T) {
	observer, reader := readRun(t, epitest.Model(t, arrivals+"observe y ~ poisson(new(f))"), epitest.Series(t, "day,y;1,4;2,6;3,;4,2"))
	sum, impossible := reader.LogLikelihood()
	epitest.WantNear(t, "the log-likelihood", sum+observer.Constant(), -6.267104758900675, 1e-9) // SciPy's poisson.logpmf([4, 6, 2], 3)
	if err := reader.ExplainImpossible(nil); impossible != 0 || err != nil {
		t.Errorf("%d values are impossible: %v", impossible, err)
	}
}

// X is 0 at the start, and so only the second value is possible.
func TestExplainImpossible(t *testing.T) {
	m := epitest.Model(t, arrivals+"observe y ~ poisson(X)")
	_, reader := readRun(t, m, epitest.Series(t, "day,y;0,5;1,2"))
	sum, impossible := reader.LogLikelihood()
	epitest.WantNear(t, "the sum of the rest", sum, 2*math.Log(3)-3, 1e-9)
	if impossible != 1 {
		t.Errorf("%d values are impossible, want 1", impossible)
	}
	faults := note.Of(reader.ExplainImpossible(m.Time.Describe))
	epitest.WantNote(t, faults, note.BadModel, "y can be 5")
	epitest.WantNote(t, faults, note.BadModel, "use <since>")
}
