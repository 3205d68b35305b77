package incidence

import (
	"math"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/data"
)

func rtOf(t *testing.T, s *data.Series, weights ...float64) *Reproduction {
	t.Helper()
	r, err := Cori{SerialInterval: SerialInterval{Weights: weights}, Window: 7, PriorMean: 5, PriorSD: 5}.Estimate(s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// Ten cases a day give a gamma of shape 1 + 70 and rate 0.2 + 70, whose quantiles are SciPy's.
func TestCoriPosterior(t *testing.T) {
	r := rtOf(t, read(t, days("cases", strings.Repeat("10 ", 9))), 0, 0.25, 0.75)
	first, w := r.Windows[0], r.Windows[1]
	near(t, "first end", first.End, 8)
	near(t, "first mean", first.Mean, 71/(0.2+62.5))
	for i, want := range []float64{71 / 70.2, math.Sqrt(71) / 70.2, 0.78990868, 1.00665166, 1.2598403} {
		near(t, "summary", []float64{w.Mean, w.SD, w.Lower, w.Median, w.Upper}[i], want)
	}
	if first.Caveat != Early || w.Caveat != "" || len(r.Windows) != 2 {
		t.Errorf("got %+v", r.Windows)
	}
}

func TestCoriCaveats(t *testing.T) {
	for counts, want := range map[string]Caveat{
		"0 0 0 0 0 0 0 40":               NoEarlierCases,
		"50 0 0 0 0 0 0 0 0 0 0 0 0 0 0": NoEarlierCases,
		"0 0 0 0 50 50 50 50":            Early,
		"1 1 1 1 1 1 1 1":                FewCases,
		"1 0 0 0 0 0 0 40":               FewCases,
		"2 2 2 2 2 2 2 2":                "",
	} {
		r := rtOf(t, read(t, days("cases", counts)), 0, 1)
		if w := r.Windows[len(r.Windows)-1]; w.Caveat != want || math.IsNaN(w.Mean) != (want == NoEarlierCases) {
			t.Errorf("%s: got %+v, want %q", counts, w, want)
		}
	}
	slow := rtOf(t, read(t, days("cases", strings.Repeat("10 ", 9))), 0, 0.125, 0, 0, 0, 0, 0, 0, 0, 0.875)
	near(t, "Rt within the mean serial interval of 8 days", slow.Windows[0].Mean, math.NaN())
	near(t, "Rt after it", slow.Windows[1].Mean, 71/(0.2+8.75))
}
