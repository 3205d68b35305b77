package fit

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

// A gamma prior and Poisson counts give a gamma posterior, and a negative binomial forecast. The quantiles are SciPy's.
func TestConjugatePosterior(t *testing.T) {
	for name, bounds := range map[string]string{"unbounded": "", "from zero": "in [0, 1000]", "positive": "in [0.01, 30]"} {
		t.Run(name, func(t *testing.T) {
			p := newProblem(t, MCMC, arrivals(t, bounds+" ~ gamma(2, 1)"), epitest.Series(t, "day,y;0,50;1,4;2,6;3,;4,-3;5,<5;6,2;7,7"))
			p.ESS = 10_000
			f := solve(t, p)
			wantInterval(t, "r", f.Parameters[0].Interval, Interval{Estimate: 4.2, Lower: 2.5999, Upper: 6.1777}, 0.08)
			epitest.WantNear(t, "the mean", f.Parameters[0].Estimate, 4.2, 0.03)
			for _, reason := range []string{"missing", "negative", "suppressed", "before the model starts"} {
				epitest.WantNote(t, f.Notes, note.LeftOut, reason)
			}

			columns, err := f.Future(1)
			epitest.Check(t, err)
			predictions, err := f.Forecast(t.Context(), f.job(), columns)
			epitest.Check(t, err)
			if got := predictions[0].Times; !slices.Equal(got, []float64{8}) {
				t.Errorf("the forecast is for the times %v", got)
			}
			for level, want := range map[float64]float64{0.05: 1, 0.5: 4, 0.95: 8} {
				epitest.WantNear(t, fmt.Sprint("the quantile ", level), predictions[0].Quantile(0, level), want, 0)
			}
		})
	}
}

func TestPosteriorWithTooFewIterations(t *testing.T) {
	p := newProblem(t, MCMC, epitest.Model(t, product), epitest.Series(t, "day,y;1,200;2,210"), "a", "b")
	p.Iterations = 64
	f := solve(t, p)
	if f.Converged {
		t.Error("64 iterations converged")
	}
	epitest.WantNote(t, f.Notes, note.NotConverged, "NOT converged")
}

func TestCentralInterval(t *testing.T) {
	descending := floats.Span(make([]float64, 201), 200, 0)
	wantInterval(t, "0 to 200", CentralInterval(descending), Interval{Estimate: 100, Lower: 5, Upper: 195}, 1e-12)
	if got := CentralInterval([]float64{1, math.NaN(), 3}); !math.IsNaN(got.Estimate) || !math.IsNaN(got.Lower) || !math.IsNaN(got.Upper) {
		t.Errorf("with a NaN, got %v", got)
	}
}
