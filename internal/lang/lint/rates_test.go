package lint

import "testing"

// The expected values are worked out by hand from the definition.
func TestImbalance(t *testing.T) {
	pop := []float64{2000, 8000}
	c := [2][2]float64{{9, 6}, {1.5, 7}}
	if got := imbalance(pop, func(i, j int) float64 { return c[i][j] }); got != 0 { // 12,000 contacts each way
		t.Errorf("reciprocal: got %v, want 0", got)
	}
	if got, want := imbalance(pop, func(i, j int) float64 { return c[j][i] }), 45.0/51; got != want { // 48,000 and 3,000
		t.Errorf("transposed: got %v, want %v", got, want)
	}
}
