package simd

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

func TestMapSpecialCases(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		op            expr.Op
		a, b, c, want float64
	}{
		{expr.OpDiv, 0, 0, 0, 0}, {expr.OpDiv, 1, 0, 0, math.Inf(1)}, {expr.OpDiv, 0, nan, 0, nan},
		{expr.OpMax, nan, 1, 0, nan}, {expr.OpMin, 1, nan, 0, nan}, {expr.OpLess, nan, 1, 0, nan},
		{expr.OpPow, nan, 0, 0, nan},
		{expr.OpSelect, 2, 3, nan, 3}, {expr.OpSelect, 0, nan, 4, 4}, {expr.OpSelect, nan, 3, 4, nan},
		{expr.OpFloor, -1.5, 0, 0, -2},
	} {
		if got := c.op.Apply(c.a, c.b, c.c); !sameBits(got, c.want) {
			t.Errorf("%+v: Apply gives %v", c, got)
		}
		for _, set := range Available() {
			got := make([]float64, 1)
			set.Map(c.op, got, []float64{c.a}, []float64{c.b}, []float64{c.c}).Run()
			if !sameBits(got[0], c.want) {
				t.Errorf("%+v: %s gives %v", c, set.Name, got[0])
			}
		}
	}
}

func TestMapEqualsApply(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for op := range expr.NumOps {
			for n := range 80 {
				a, b, c := edgeValues(random, n), edgeValues(random, n), edgeValues(random, n)
				got := append(make([]float64, n), 7)
				set.Map(op, got[:n], a, b, c).Run()
				for i := range n {
					if want := op.Apply(a[i], b[i], c[i]); !sameBits(got[i], want) {
						t.Fatalf("op %d of %v, %v, %v is %v, want %v", op, a[i], b[i], c[i], got[i], want)
					}
				}
				if got[n] != 7 {
					t.Fatalf("op %d wrote past %d elements", op, n)
				}
			}
		}
	})
}

func TestFusedEqualsTwoMaps(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		a, b, c := edgeValues(random, 45), edgeValues(random, 45), edgeValues(random, 45)
		got := make([]float64, 45)
		for k := range 18 {
			first, second := expr.OpAdd+expr.Op(k%3), expr.OpAdd+expr.Op(k/3%3)
			swapped := k >= 9
			if !set.Fuses(first, second) {
				continue
			}
			set.Fused(first, second, swapped, got, a, b, c).Run()
			for i := range got {
				x, y := first.Apply(a[i], b[i], 0), c[i]
				if swapped {
					x, y = y, x
				}
				if want := second.Apply(x, y, 0); !sameBits(got[i], want) {
					t.Fatalf("ops %d then %d, swapped %t: got %v, want %v", first, second, swapped, got[i], want)
				}
			}
		}
	})
}
