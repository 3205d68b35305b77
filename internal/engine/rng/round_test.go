package rng

import (
	"math"
	"testing"
)

// Each result is its floor plus a Bernoulli variable, whose sd is at most 1/2.
func TestRounderKeepsMeansAndTotal(t *testing.T) {
	const draws = 20_000
	values := []float64{0.1, 7, 2.5, 0, 1e9 + 0.75, 0.65}
	stream := NewStream(1, 1)
	errors := make([]float64, len(values))
	for range draws {
		rounder := stream.Rounder()
		total := 0.0
		for i, x := range values {
			whole := rounder.Round(x)
			if whole != math.Floor(x) && whole != math.Ceil(x) {
				t.Fatalf("%v became %v", x, whole)
			}
			errors[i] += (whole - x) / draws
			total += whole
		}
		if total != 1e9+11 {
			t.Fatalf("the total is %v", total)
		}
	}
	for i, bias := range errors {
		if math.Abs(bias) > 4*0.5/math.Sqrt(draws) {
			t.Errorf("%v has the bias %v", values[i], bias)
		}
	}
}
