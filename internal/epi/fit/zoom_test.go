package fit

import (
	"math"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
)

// The Jacobian is checked by a central difference.
func TestZoomKeepsTheRange(t *testing.T) {
	for _, anchor := range []float64{0, 0.25, 1} {
		f := Free{bounds: model.Range{Low: -1, High: 3}, zoom: newZoom(anchor, 1e-5)}
		low, _ := f.fromUnit(0)
		high, _ := f.fromUnit(1)
		if low != -1 || high != 3 {
			t.Errorf("the range is %v to %v", low, high)
		}
		const u, h = 0.4, 1e-5
		x, jacobian := f.fromUnit(u)
		below, _ := f.fromUnit(u - h)
		above, _ := f.fromUnit(u + h)
		epitest.WantNear(t, "the Jacobian", jacobian, (above-below)/(2*h), 1e-6*jacobian)
		epitest.WantNear(t, "invert", f.zoom.invert((x+1)/4), u, 1e-9)
	}
}

// counts is a model of Poisson counts, whose mean a day is a formula in r.
func counts(t *testing.T, declaration, mean string) *model.Model {
	t.Helper()
	return epitest.Model(t, "param r = "+declaration+"; state X; flow f: -> X = "+mean+"; time 0 to 4; observe y ~ poisson(new(f))")
}

// The counts add up to 20 in 4 days. The profile interval of their mean m solves 20 ln(5 / m) − 4 (5 − m) = 1.92,
// and with a flat prior its posterior is gamma(21, 4). The roots and the quantiles are by SciPy.
func TestZoomFindsASliver(t *testing.T) {
	want := map[string]Interval{MLE: {5, 3.1164, 7.5225}, MCMC: {5.25, 3.2498, 7.7221}}
	tolerance := map[string]float64{MLE: 0.01, MCMC: 0.3}
	for _, c := range []struct {
		name, declaration, mean string
		origin, unit            float64 // r is origin + unit × the mean
	}{
		{"a good guess", "1e-9 in [0, 1]", "1e10 * r", 0, 1e-10},
		{"a bad guess", "0.5 in [0, 1]", "1e10 * r", 0, 1e-10},
		{"a guess of 0", "0 in [0, 1]", "1e18 * r", 0, 1e-18},
		{"a plateau", "0.5 in [0, 1]", "min(1e12 * r, 100)", 0, 1e-12},
		{"either sign", "0.5 in [-1, 2]", "1e10 * max(r, 0)", 0, 1e-10},
		{"below the upper bound", "0.5 in [0, 1]", "1e9 * (1 - r)", 1, -1e-9},
	} {
		for _, method := range Methods {
			t.Run(c.name+"/"+method, func(t *testing.T) {
				f := solve(t, newProblem(t, method, counts(t, c.declaration, c.mean), epitest.Series(t, "day,y;1,4;2,6;3,3;4,7"), "r"))
				r := f.Parameters[0]
				a, b := (r.Lower-c.origin)/c.unit, (r.Upper-c.origin)/c.unit
				got := Interval{(r.Estimate - c.origin) / c.unit, min(a, b), max(a, b)}
				wantInterval(t, "the mean", got, want[method], tolerance[method])
				if f.Notes.Has(note.AtBound) || f.Notes.Has(note.NotConverged) {
					t.Error(f.Notes)
				}
			})
		}
	}
}

func TestZoomWithoutARange(t *testing.T) {
	for _, unit := range []string{"1e-14", "1e9"} {
		f := solve(t, newProblem(t, MLE, counts(t, "1", "r / "+unit), epitest.Series(t, "day,y;1,4;2,6;3,3;4,7"), "r"))
		r := f.Parameters[0]
		epitest.WantNear(t, "the upper end over the estimate", r.Upper/r.Estimate, 7.5225/5, 0.002)
		if f.Notes != nil {
			t.Error(f.Notes)
		}
	}
}

// The data say next to nothing, so the posterior is the prior, whose mean is exp(−30 + 0.5² / 2).
func TestZoomToPrior(t *testing.T) {
	m := counts(t, "0.5 in [0, 1] ~ lognormal(-30, 0.5)", "5 + r")
	f := solve(t, newProblem(t, MCMC, m, epitest.Series(t, "day,y;1,4;2,6"), "r"))
	epitest.WantNear(t, "the mean", f.Parameters[0].Estimate/math.Exp(-30+0.125), 1, 0.06)
}

// The counts are below the background of 5 a day, so r is 0 at any scale. Its profile is
// 12 ln(1 + m / 5) − 4m, where m is what r adds to the mean. By SciPy that is −1.92 at m = 1.0541.
func TestAnEstimateOnItsBound(t *testing.T) {
	for mean, unit := range map[string]float64{"5 + 10 * r": 0.1, "5 + 1e10 * r": 1e-10, "5 + 10 * exp(log(r))": 0.1} {
		t.Run(mean, func(t *testing.T) {
			f := solve(t, newProblem(t, MLE, counts(t, "0.5 in [0, 1]", mean), epitest.Series(t, "day,y;1,3;2,3;3,3;4,3"), "r"))
			epitest.WantNote(t, f.Notes, note.AtBound, "sits on a bound")
			epitest.WantNear(t, "the upper end", f.Parameters[0].Upper/unit, 1.0541, 0.005)
		})
	}
}

// The estimate adds 1 to the background, and 0 is within its interval.
func TestAnIntervalCutShortInASliver(t *testing.T) {
	f := solve(t, newProblem(t, MLE, counts(t, "0.5 in [0, 1]", "5 + 1e10 * r"), epitest.Series(t, "day,y;1,6;2,6;3,6;4,6"), "r"))
	epitest.WantNote(t, f.Notes, note.AtBound, "cut short")
	epitest.WantNear(t, "the estimate", f.Parameters[0].Estimate, 1e-10, 1e-12)
}
