package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGatherAndScatter(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for range 200 {
			const cells = 30
			width := []int{1, 3, 8}[random.IntN(3)]
			index := make([]int32, 1+random.IntN(40))
			for i := range index {
				index[i] = int32(i % cells)
				if random.IntN(12) == 0 {
					index[i] = random.Int32N(cells)
				}
			}
			src, picked := normalValues(random, cells*width), normalValues(random, len(index)*width)
			got, want := normalValues(random, len(src)), make([]float64, len(src))
			set.Gather(picked, src, index, width).Run()
			dropFirst := append([]int32{-1}, index[1:]...)
			set.Scatter(got, picked, dropFirst, width).Run()
			for _, cell := range index[1:] {
				for lane := range width {
					want[int(cell)*width+lane] += src[int(cell)*width+lane]
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("index %v, width %d: got %v, want %v", index, width, got, want)
			}
		}
	})
}
