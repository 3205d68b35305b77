package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestProduct(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for range 500 {
			rows, inner, n := 1+random.IntN(10), 1+random.IntN(9), 1+random.IntN(100)
			stride := n + random.IntN(3)
			a, b := normalValues(random, rows*inner), normalValues(random, inner*stride)
			got, want := normalValues(random, rows*n+1), make([]float64, rows*n+1)
			want[rows*n] = got[rows*n]
			for i := range rows * n {
				for k := range inner {
					want[i] = math.FMA(a[i/n*inner+k], b[k*stride+i%n], want[i])
				}
			}
			set.Product(got[:rows*n], a, b, inner, stride).Run()
			if !slices.Equal(got, want) {
				t.Fatalf("%d×%d by %d×%d: got %v, want %v", rows, inner, inner, n, got, want)
			}
		}
	})
}

func TestLaneProduct(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for range 200 {
			rows, inner, lanes := 1+random.IntN(5), 1+random.IntN(5), 1+random.IntN(40)
			stride := lanes * (1 + random.IntN(2))
			a, b := normalValues(random, rows*inner*lanes), normalValues(random, inner*stride)
			got, want := make([]float64, rows*stride), make([]float64, rows*stride)
			for i, weight := range a {
				row, k, lane := i/lanes/inner, i/lanes%inner, i%lanes
				want[row*stride+lane] = math.FMA(weight, b[k*stride+lane], want[row*stride+lane])
			}
			set.LaneProduct(got, a, b, inner, stride, lanes).Run()
			if !slices.Equal(got, want) {
				t.Fatalf("%d×%d in %d lanes: got %v, want %v", rows, inner, lanes, got, want)
			}
		}
	})
}
