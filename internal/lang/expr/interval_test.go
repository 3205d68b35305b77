package expr

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestEncloseIsNeverTooNarrow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200_000 {
		var args [3]Interval
		var points [3]float64
		for i := range args {
			low := float64(random.IntN(9) - 4)
			args[i] = Interval{low, low + float64(random.IntN(4))}
			points[i] = low + (args[i].High-low)*float64(random.IntN(5))/4
		}
		op := Op(random.IntN(int(OpPow) + 1))
		if op == OpPow && args[0].Low < 0 && args[1].Low != args[1].High {
			continue // a negative base has no powers between whole ones
		}
		got := op.Enclose(args[0], args[1], args[2])
		x := op.Apply(points[0], points[1], points[2])
		if !math.IsNaN(x) && !got.contains(x) {
			t.Fatalf("op %d of %v is %v, outside %v for %v", op, points, x, got, args)
		}
	}
}

// Thinning is efficient only if the bounds are narrow. These are the exact ranges.
func TestEncloseIsTight(t *testing.T) {
	for _, c := range []struct {
		name       string
		op         Op
		a, b, want Interval
	}{
		{"difference", OpSub, Interval{1, 2}, Interval{0, 5}, Interval{-4, 2}},
		{"product", OpMul, Interval{-1, 2}, Interval{3, 4}, Interval{-4, 8}},
		{"square across 0", OpPow, Interval{-3, 2}, Interval{2, 2}, Interval{0, 9}},
		{"sine over a crest", OpSin, Interval{0, 2}, Interval{}, Interval{0, 1}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := c.op.Enclose(c.a, c.b, c.b); got != c.want {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}
