package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

// edgeValues draws normal values mixed with zeros, infinities, NaNs and others that a kernel could get wrong.
func edgeValues(random *rand.Rand, n int) []float64 {
	special := []float64{0, math.Copysign(0, -1), 1, -1, 2.5, math.NaN(), math.Inf(1), math.Inf(-1), 5e-324}
	x := normalValues(random, n)
	for i := range x {
		if random.IntN(2) == 0 {
			x[i] = special[random.IntN(len(special))]
		}
	}
	return x
}

func normalValues(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = 10 * random.NormFloat64()
	}
	return x
}

func sameBits(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

// eachSet runs a subtest for each instruction set that this processor has.
func eachSet(t *testing.T, test func(*testing.T, *Set, *rand.Rand)) {
	for _, set := range Available() {
		t.Run(set.Name, func(t *testing.T) { test(t, set, rand.New(rand.NewPCG(1, 2))) })
	}
}

func TestRunKeepsTheOrderOfKernelsAndCalls(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, _ *rand.Rand) {
		x := []float64{1}
		double := set.Map(expr.OpAdd, x, x, x)
		increment := Call(func() { x[0]++ })
		slices.Concat(double, double, increment, increment, double, increment, double).Run()
		if want := ((1.0*2*2+2)*2 + 1) * 2; x[0] != want {
			t.Errorf("got %v, want %v", x[0], want)
		}
	})
}
