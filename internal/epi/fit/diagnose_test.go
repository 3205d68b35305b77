package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// product is a model in which the data identify only a × b.
const product = `param a = 1 in [0.1, 10]; param b = 1 in [0.1, 10]; state X; flow f: -> X = a * b; time 0 to 4
	observe y ~ poisson(100 * new(f))`

func TestWarnings(t *testing.T) {
	for _, method := range Methods {
		t.Run(method+" on a ridge", func(t *testing.T) {
			f := solve(t, newProblem(t, method, epitest.Model(t, product), epitest.Series(t, "day,y;1,200;2,210;3,190"), "a", "b"))
			epitest.WantNote(t, f.Notes, note.Unidentifiable, "can hardly tell a and b apart")
			for _, draw := range f.Draws { // which keep to the ridge
				epitest.WantNear(t, "a draw of the product", draw[0]*draw[1], 2, 0.45)
			}
			for _, n := range f.Notes {
				if n.Severity != note.Warning {
					t.Errorf("%q is no warning", n)
				}
			}
		})
		t.Run(method+" on a bound", func(t *testing.T) {
			f := solve(t, newProblem(t, method, arrivals(t, "in [0, 2]"), epitest.Series(t, "day,y;1,5;2,6"), "r"))
			epitest.WantNote(t, f.Notes, note.AtBound, "on a bound")
		})
		t.Run(method+" with overdispersion", func(t *testing.T) {
			f := solve(t, newProblem(t, method, arrivals(t, "in [0, 900]"), epitest.Series(t, "day,y;1,5;2,600;3,9;4,500;5,0;6,800"), "r"))
			epitest.WantNote(t, f.Notes, note.PoorFit, "too narrow")
		})
	}
}

// Each sample is the quantiles of a distribution, for a parameter with a flat prior from 0 to 10.
func TestMarginalWarnings(t *testing.T) {
	for _, c := range []struct {
		name     string
		quantile func(float64) float64
		words    string
	}{
		{"normal", distuv.Normal{Mu: 5, Sigma: 0.5}.Quantile, ""},
		{"uniform", distuv.Uniform{Min: 0, Max: 10}.Quantile, "much like its prior"},
		{"exponential", distuv.Exponential{Rate: 2}.Quantile, "piles up on a bound"},
		{"two modes", func(p float64) float64 { return 2 + p + 5*math.Round(p) }, "separate solutions"},
	} {
		t.Run(c.name, func(t *testing.T) {
			free, err := ParseFree(arrivals(t, "in [0, 10]"), "free", []string{"r"})
			epitest.Check(t, err)
			sorted := make([]float64, 1000)
			for i := range sorted {
				sorted[i] = c.quantile((float64(i) + 0.5) / 1000)
			}
			got := strings.Join(marginalWarnings(&free[0], sorted).Say(option.Neutral), "")
			if !strings.Contains(got, c.words) || (got == "") != (c.words == "") {
				t.Errorf("got %q, want %q", got, c.words)
			}
		})
	}
}

// The last is the sum of two others: each pair has a correlation of at most 0.71, but the three are collinear.
func TestCorrelationWarningsOfASet(t *testing.T) {
	var parameters []Parameter
	for _, name := range []string{"a", "b", "idle", "sum"} {
		parameters = append(parameters, Parameter{Target: model.Target{Name: name}, Interval: Interval{Lower: -2, Upper: 2}})
	}
	random := rand.New(rand.NewPCG(1, 2))
	draws := make([][]float64, 2000)
	for i := range draws {
		a, b := random.Float64(), random.Float64()
		draws[i] = []float64{a, b, random.Float64(), a + b}
	}
	warnings := correlationWarnings(parameters, draws)
	epitest.WantNote(t, warnings, note.Unidentifiable, "can hardly tell a, b, sum apart")
	if len(warnings) != 1 {
		t.Errorf("got %q", warnings)
	}
}

func TestIsAutocorrelated(t *testing.T) {
	if !isAutocorrelated(slices.Concat(slices.Repeat([]float64{1}, 15), slices.Repeat([]float64{-1}, 15))) {
		t.Error("two long runs are not autocorrelated")
	}
	if isAutocorrelated(slices.Repeat([]float64{1, 1, -1, -1}, 10)) {
		t.Error("runs of two are autocorrelated")
	}
}
