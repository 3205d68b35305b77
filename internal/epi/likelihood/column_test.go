package likelihood

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
)

func TestDrawWithInvalidArguments(t *testing.T) {
	for name, arguments := range map[string][2]float64{
		"poisson":   {-1, -1},
		"negbin":    {3, 0},
		"binomial":  {10, 1.5},
		"normal":    {3, -1},
		"lognormal": {math.NaN(), 1},
	} {
		t.Run(name, func(t *testing.T) {
			if got := columnOf(name).Draw(arguments[0], arguments[1], rand.NewPCG(1, 2)); !math.IsNaN(got) {
				t.Errorf("got %v, want NaN", got)
			}
		})
	}
}

func TestColumnNames(t *testing.T) {
	m := epitest.Model(t, `group g = [a, b]; state X[g]; flow f: -> X = 3; time 0 to 4
		observe cases ~ poisson(0.5 * new(f)); observe beds ~ poisson(sum(X))`)
	if got := ObservedColumns(m); !slices.Equal(got, []string{"cases[a]", "cases[b]", "beds"}) {
		t.Errorf("the observed columns are %v", got)
	}
	if got := PrevalenceColumns(m); !slices.Equal(got, []string{"beds"}) {
		t.Errorf("the columns of prevalence are %v", got)
	}
}
