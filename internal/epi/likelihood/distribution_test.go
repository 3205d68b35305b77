package likelihood

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/lang/model"
)

// The log densities are SciPy's.
func TestNoises(t *testing.T) {
	for _, c := range []struct {
		name                          string
		y, a, b, want, mean, variance float64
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
		got := noises[c.name].logDensity(c.y, c.a, c.b) + ofSecond(c.name, c.b)
		if noises[c.name].isCount {
			got -= logGamma(c.y + 1)
		}
		column, source, draws := Column{Observation: &model.Observation{Distribution: &model.Distribution{Name: c.name}}}, rand.NewPCG(1, 2), make([]float64, 40_000)
		for i := range draws {
			draws[i] = column.Draw(c.a, c.b, source)
		}
		mean, variance := stat.MeanVariance(draws, nil)
		if !(math.Abs(got-c.want) <= 1e-9 && math.Abs(mean-c.mean) <= 0.02*math.Sqrt(c.variance) && math.Abs(variance-c.variance) <= 0.05*c.variance) {
			t.Errorf("%+v: got %v, and draws of mean %v and variance %v", c, got, mean, variance)
		}
	}
}
