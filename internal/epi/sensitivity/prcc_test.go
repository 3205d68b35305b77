package sensitivity

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

// With y = a − b, the rank of y is F(y) for the triangular F, whose slope
// on a is 0.7 and whose variance is 1/12: PRCC² = 0.49 / (1 − 0.49).
func TestPRCC(t *testing.T) {
	const text = "param a = 0 in [0, 1]; param b = 0 in [0, 1]; param idle = 0 in [0, 1]; state Y = 1 + a - b + 0 * idle; time 0 to 1"
	s := newStudy(t, PRCC, text, "final(Y)")
	epitest.Check(t, answer(t, s))
	for j, want := range []float64{math.Sqrt(0.49 / 0.51), -math.Sqrt(0.49 / 0.51), 0} {
		p := s.Parameters[j]
		epitest.WantNear(t, p.Name, p.Indices[0].Value, want, 0.002+0.02*(1-math.Abs(want)))
	}
}

func TestPRCCWithNoTrend(t *testing.T) {
	s := newStudy(t, PRCC, ishigami, "final(Y)")
	epitest.Check(t, answer(t, s))
	epitest.WantNote(t, s.Notes, note.Assumption, "may miss what matters")
}

// With one other variable, the partial correlation is (r_xy − r_xz r_yz) / √((1 − r_xz²) (1 − r_yz²)).
func TestPartialCorrelations(t *testing.T) {
	x := []float64{1, 2, 3, 4, 5, 6}
	z := []float64{2, 1, 5, 3, 6, 4}
	y := []float64{1, 3, 2, 6, 4, 5}
	weights := []float64{1, 2, 0, 1, 3, 1}
	xy, xz, yz := stat.Correlation(x, y, weights), stat.Correlation(x, z, weights), stat.Correlation(y, z, weights)
	got, rSquared := partialCorrelations(mat.DenseCopyOf(mat.NewDense(3, 6, slices.Concat(x, z, y)).T()), weights)
	epitest.WantNear(t, "the partial correlation", got[0], (xy-xz*yz)/math.Sqrt((1-xz*xz)*(1-yz*yz)), 1e-8)
	epitest.WantNear(t, "R²", rSquared, (xy*xy+yz*yz-2*xy*xz*yz)/(1-xz*xz), 1e-8)
}
