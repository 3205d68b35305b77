package expr

import "testing"

// The graph has 2^60 paths, so this ends only if sharing is kept.
func TestRewriterKeepsSharing(t *testing.T) {
	x := Input(1, PerMoment, nil)
	n := x
	for range 60 {
		n = Add(n, n)
	}
	if Rewriter(func(*Node) *Node { return nil })(n) != n {
		t.Error("a graph in which nothing is replaced was copied")
	}
	wantValues(t, Rewriter(func(*Node) *Node { return Const(1) })(n).Values, 1<<60)
}
