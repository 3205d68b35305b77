package mcmc

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKMeansSeparatesDistantGroups(t *testing.T) {
	points := [][]float64{{0}, {100}, {1}, {102}, {3}, {105}}
	for seed := range uint64(10) {
		members := kMeans(points, 2, rand.New(rand.NewPCG(seed, 0)))
		slices.SortFunc(members, slices.Compare)
		if want := [][]int{{0, 2, 4}, {1, 3, 5}}; !slices.EqualFunc(members, want, slices.Equal) {
			t.Errorf("seed %d: got %v, want %v", seed, members, want)
		}
	}
}
