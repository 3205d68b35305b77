package gillespie

import (
	"math/rand/v2"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

func TestBoundIsNeverTooNarrow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200_000 {
		var args [3]interval
		var points [3]float64
		for i := range args {
			low := float64(random.IntN(9) - 4)
			args[i] = interval{low, low + float64(random.IntN(4))}
			points[i] = low + (args[i].high-low)*float64(random.IntN(5))/4
		}
		op := expr.Op(random.IntN(int(expr.OpPow) + 1))
		if op == expr.OpPow && args[0].low < 0 && args[1].low != args[1].high {
			continue // a negative base has no powers between whole ones
		}
		low, high := bound(op, args[0], args[1], args[2])
		x := op.Apply(points[0], points[1], points[2])
		if x < low || x > high {
			t.Fatalf("op %d of %v is %v, outside %v to %v for %v", op, points, x, low, high, args)
		}
	}
}

// Thinning is efficient only if the bounds are narrow. These are the exact ranges.
func TestBoundIsTight(t *testing.T) {
	for _, c := range []struct {
		name       string
		op         expr.Op
		a, b, want interval
	}{
		{"difference", expr.OpSub, interval{1, 2}, interval{0, 5}, interval{-4, 2}},
		{"product", expr.OpMul, interval{-1, 2}, interval{3, 4}, interval{-4, 8}},
		{"square across 0", expr.OpPow, interval{-3, 2}, interval{2, 2}, interval{0, 9}},
		{"sine over a crest", expr.OpSin, interval{0, 2}, interval{}, interval{0, 1}},
	} {
		t.Run(c.name, func(t *testing.T) {
			low, high := bound(c.op, c.a, c.b, interval{})
			if low != c.want.low || high != c.want.high {
				t.Errorf("got %v to %v, want %v", low, high, c.want)
			}
		})
	}
}
