package canvas

import (
	"slices"
	"testing"
)

func TestResampleCarriesItsStrideRoundCorners(t *testing.T) {
	got := slices.Collect(Resample([]Point{{0, 0}, {4, 0}, {4, 8}}, 3))
	if want := []Point{{0, 0}, {3, 0}, {4, 2}, {4, 5}, {4, 8}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRoundCorners(t *testing.T) {
	line := RoundCorners([]Point{{10, 0}, {0, 0}, {0, 10}}, 4)
	// The middle of a quadratic Bézier curve is (P0 + 2 P1 + P2) / 4.
	for _, want := range []Point{{10, 0}, {4, 0}, {1, 1}, {0, 4}, {0, 10}} {
		if !slices.Contains(line, want) {
			t.Errorf("%v is not on %v", want, line)
		}
	}
}

func TestOverlapsNeedsMoreThanAnEdge(t *testing.T) {
	r := Box(0, 0, 2, 2)
	if !r.Overlaps(Box(1, 1, 3, 3)) || r.Overlaps(Box(2, 0, 4, 2)) {
		t.Error("want a shared area to count, and a shared edge not to")
	}
}
