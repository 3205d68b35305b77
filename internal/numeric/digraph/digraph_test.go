package digraph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// By definition, two nodes share a component exactly if each reaches the other.
func TestStrongComponents(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		g := New(1 + random.IntN(12))
		for range random.IntN(2 * len(g)) {
			g.Link(random.IntN(len(g)), random.IntN(len(g)))
		}
		rank := slices.Repeat([]int{-1}, len(g))
		for i, component := range g.StrongComponents() {
			for _, node := range component {
				rank[node] = i
			}
		}
		for a := range g {
			for b := range g {
				there, back := g.Reach(a)[b], g.Reach(b)[a]
				if rank[a] < 0 || (there && back) != (rank[a] == rank[b]) || there && rank[a] > rank[b] {
					t.Fatalf("in %v, the nodes %d and %d are in the components %d and %d", g, a, b, rank[a], rank[b])
				}
			}
		}
	}
}

func TestMarkStopsAtMarkedNodes(t *testing.T) {
	chain := Graph{{1}, {2}, {3}, nil}
	if got := chain.Mark([]bool{false, false, true, false}, 0); !slices.Equal(got, []int{0, 1}) {
		t.Error(got)
	}
}
