package stats

import (
	"math"
	"slices"
	"testing"
)

func TestTiesShareTheirRanks(t *testing.T) {
	values := []float64{3, -1e-300, 0, math.Inf(1), -7, 3, math.Copysign(0, -1), math.Nextafter(3, 4)}
	if got := Of(values); !slices.Equal(got, []float64{5.5, 2, 3.5, 8, 1, 5.5, 3.5, 7}) || !slices.IsSorted(Sorted(values)) {
		t.Errorf("got %v", got)
	}
}
