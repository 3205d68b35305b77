package sensitivity

import (
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
)

// ishigami is the test function of Ishigami and Homma (1990).
const ishigami = `param a = 0 in [-pi, pi]; param b = 0 in [-pi, pi]; param c = 0 in [-pi, pi]
	state Y = 20 + sin(a) + 7 * sin(b)^2 + 0.1 * c^4 * sin(a); time 0 to 1`

func TestSobolIndices(t *testing.T) {
	withThreads := func(threads int) []Parameter {
		s := newStudy(t, Sobol, ishigami, "final(Y)")
		s.Samples = 8192
		s.Job.Seed = 1
		s.Job.Threads = threads
		epitest.Check(t, answer(t, s))
		return s.Parameters
	}
	parameters := withThreads(1)
	for j, exact := range [][2]float64{{0.3139, 0.5576}, {0.4424, 0.4424}, {0, 0.2437}} { // first-order and total
		p := parameters[j]
		for i, want := range exact {
			got := p.Indices[i]
			epitest.WantNear(t, p.Name, got.Value, want, 0.01)
			if got.Lower > want || got.Upper < want || got.Upper-got.Lower > 0.08 {
				t.Errorf("%s has the interval %v, around %v", p.Name, got, want)
			}
		}
	}
	if !slices.Equal(withThreads(3)[0].Indices, parameters[0].Indices) {
		t.Error("the threads changed the answer")
	}
}
