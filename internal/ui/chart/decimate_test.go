package chart

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDecimateKeepsExtremes(t *testing.T) {
	const n = 1_000_000
	random := rand.New(rand.NewPCG(1, 1))
	for name, x := range map[string]func(float64) float64{
		"in order":   func(i float64) float64 { return 440 * i / n },
		"to and fro": func(i float64) float64 { return 220 + 220*math.Sin(i/10) },
	} {
		t.Run(name, func(t *testing.T) {
			line := make([]point, n)
			for i := range line {
				line[i] = pt(x(float64(i)), 100+20*random.Float64())
			}
			line[123_456].Y = 0
			line[654_321].Y = 250
			kept := decimate(line)
			if len(kept) > maxPoints {
				t.Errorf("%d points are left", len(kept))
			}
			for _, i := range []int{0, 123_456, 654_321, n - 1} {
				if !slices.Contains(kept, line[i]) {
					t.Errorf("point %d is lost", i)
				}
			}
			outlier := line[654_321]
			if dots := decimateDots(line[600_000:700_000]); len(dots) > maxPoints || !slices.Contains(dots, outlier) {
				t.Errorf("%d dots are left, or the outlier is not among them", len(dots))
			}
		})
	}
}

func TestSimplifyKeepsOnlyCorners(t *testing.T) {
	line := []point{pt(0, 0), pt(1, tolerance/2), pt(2, 0), pt(2, 1), pt(2, 2), pt(2, 1.5)}
	if got, want := simplify(line), []point{pt(0, 0), pt(2, 0), pt(2, 2), pt(2, 1.5)}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
