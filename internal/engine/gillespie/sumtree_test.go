package gillespie

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// The expected leaf is found by a linear search. The weights are whole numbers, so their sums are exact.
func TestSumTreeSearch(t *testing.T) {
	for _, leaves := range []int{1, 8, 9, 64, 600} {
		t.Run(fmt.Sprint(leaves, " leaves"), func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, uint64(leaves)))
			tree := newSumTree(leaves)
			weights := make([]float64, leaves)
			total := 0.0
			for range 2000 {
				i := random.IntN(leaves)
				weight := float64(random.IntN(4))
				total += weight - weights[i]
				weights[i] = weight
				*tree.leaf(i) = weight
				for branch := parent(tree.firstLeaf + i); branch >= 0; branch = parent(branch) {
					tree.update(branch)
				}
				u := random.Float64()
				sum := 0.0
				want := slices.IndexFunc(weights, func(w float64) bool {
					sum += w
					return sum > u*total
				})
				if got := tree.search(u); got != want {
					t.Fatalf("%v leads to leaf %d, want %d", u, got, want)
				}
			}
		})
	}
}
