package optimize

import (
	"math"
	"testing"
)

func TestRoot(t *testing.T) {
	for _, c := range []struct {
		name            string
		f               func(float64) float64
		low, high, want float64
	}{
		{"very convex", func(x float64) float64 { return math.Exp(x) - 1000 }, 0, 700, math.Log(1000)},
		{"decreasing", math.Cos, 3, 0, math.Pi / 2},
		{"infinite at an end", math.Log, 0, 5, 1},
		{"root at an end", math.Log, 0.5, 1, 1},
		{"a jump", func(x float64) float64 { return math.Copysign(1, x-0.3) }, 0, 1, 0.3},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := Root(c.f, c.low, c.high, c.f(c.low), c.f(c.high), 1e-13, 1e-13); !(math.Abs(got-c.want) <= 1e-11) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
	t.Run("NaN", func(t *testing.T) {
		if got := Root(func(float64) float64 { return math.NaN() }, 0, 1, -1, 1, 0, 1e-9); !math.IsNaN(got) {
			t.Errorf("got %v, want NaN", got)
		}
	})
}
