package stats

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var edgeValues = []float64{3, -1e-300, 0, math.Inf(1), -7, 3, math.Copysign(0, -1), math.Nextafter(3, 4)}

func TestRanksAverageTies(t *testing.T) {
	want := []float64{5.5, 2, 3.5, 8, 1, 5.5, 3.5, 7}
	if got := Ranks(edgeValues); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSorted(t *testing.T) {
	if got, want := Sorted(edgeValues), slices.Sorted(slices.Values(edgeValues)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The expected order is that of the standard library's stable sort.
func TestArgsort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, draw := range map[string]func() float64{
		"all magnitudes": func() float64 { return math.Ldexp(random.NormFloat64(), random.IntN(2000)-1000) },
		"many ties":      func() float64 { return float64(random.IntN(9) - 4) },
	} {
		t.Run(name, func(t *testing.T) {
			for _, n := range []int{0, 1, 5000} {
				values, want := make([]float64, n), make([]int32, n)
				for i := range n {
					values[i] = draw()
					want[i] = int32(i)
				}
				slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(values[a], values[b]) })
				if !slices.Equal(Argsort(values), want) {
					t.Errorf("%d values are in the wrong order", n)
				}
			}
		})
	}
}
