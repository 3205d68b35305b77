package likelihood

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/lang/model"
)

func columnOf(distribution string) *Column {
	return &Column{Observation: &model.Observation{Distribution: &model.Distribution{Name: distribution}}}
}

// The log densities are SciPy's, and the moments are from their formulas.
func TestDistributions(t *testing.T) {
	tested := map[string]bool{}
	for _, c := range []struct {
		name                                string
		y, a, b, logDensity, mean, variance float64
	}{
		{"poisson", 7, 3.5, 3.5, -3.25582058160, 3.5, 3.5},
		{"negbin", 7, 3.5, 2.5, -3.08215815925, 3.5, 3.5 + 3.5*3.5/2.5},
		{"negbin", 700, 650, 2e4, -6.02689521961, 650, 650 + 650*650/2e4},
		{"negbin", 7, 3.5, 1e15, -3.25582058160, 3.5, 3.5},
		{"negbin", 7, 3.5, math.Inf(1), -3.25582058160, 3.5, 3.5},
		{"negbin", 0, 0, 2, 0, 0, 0},
		{"binomial", 7, 20, 0.3, -1.80629265492, 6, 4.2},
		{"normal", 7, 3.5, 2, -3.14333571376, 3.5, 4},
		{"lognormal", 7, 1.5, 0.5, -2.56937322376, math.Exp(1.625), math.Expm1(0.25) * math.Exp(3.25)},
	} {
		tested[c.name] = true
		t.Run(fmt.Sprintf("%s(%g,%g)", c.name, c.a, c.b), func(t *testing.T) {
			d := distributions[c.name]
			logDensity := d.logDensity(c.y, c.a, c.b) + d.shared(c.b)
			if d.isCount {
				logDensity -= logGamma(c.y + 1)
			}
			epitest.WantNear(t, "the log density", logDensity, c.logDensity, 1e-9)

			column := columnOf(c.name)
			source := rand.NewPCG(1, 2)
			draws := make([]float64, 40_000)
			for i := range draws {
				draws[i] = column.Draw(c.a, c.b, source)
			}
			mean, variance := stat.MeanVariance(draws, nil)
			epitest.WantNear(t, "the mean of the draws", mean, c.mean, 0.02*math.Sqrt(c.variance))
			epitest.WantNear(t, "the variance of the draws", variance, c.variance, 0.05*c.variance)
		})
	}
	for name := range distributions {
		if !tested[name] {
			t.Errorf("%s has no case", name)
		}
	}
}

// The values are SciPy's gammaln, minus Stirling's formula.
func TestStirlingError(t *testing.T) {
	for x, want := range map[float64]float64{
		0.01: 1.4340079537031847,
		1:    0.08106146679532733,
		7.9:  0.010542914704114281,
		8:    0.010411265261973668,
		50:   0.001666644446970622,
	} {
		epitest.WantNear(t, fmt.Sprint("the error at ", x), stirlingError(x), want, 1e-12)
	}
}

func TestLog1p(t *testing.T) {
	for _, x := range []float64{1e-20, 1e-9, 0.3, 1e6} {
		epitest.WantNear(t, fmt.Sprint("log1p of ", x), log1p(x), math.Log1p(x), 1e-14*math.Log1p(x))
	}
}
