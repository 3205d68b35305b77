package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/lang/expr"
)

// awkward draws ordinary numbers mixed with those that kernels get wrong.
func awkward(random *rand.Rand, n int) []float64 {
	special := []float64{0, math.Copysign(0, -1), 1, -1, 2.5, math.NaN(), math.Inf(1), math.Inf(-1), 5e-324}
	x := ordinary(random, n)
	for i := range x {
		if random.IntN(2) == 0 {
			x[i] = special[random.IntN(len(special))]
		}
	}
	return x
}

func ordinary(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = 10 * random.NormFloat64()
	}
	return x
}

func sameBits(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func eachSet(t *testing.T, test func(*testing.T, *Set, *rand.Rand)) {
	for _, set := range Available() {
		t.Run(set.Name, func(t *testing.T) { test(t, set, rand.New(rand.NewPCG(1, 2))) })
	}
}

func TestDefinitions(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		op            expr.Op
		a, b, c, want float64
	}{
		{expr.OpDiv, 0, 0, 0, 0}, {expr.OpDiv, 1, 0, 0, math.Inf(1)}, {expr.OpDiv, 0, nan, 0, nan},
		{expr.OpMax, nan, 1, 0, nan}, {expr.OpMin, 1, nan, 0, nan}, {expr.OpLess, nan, 1, 0, nan}, {expr.OpPow, nan, 0, 0, nan},
		{expr.OpSelect, 2, 3, nan, 3}, {expr.OpSelect, 0, nan, 4, 4}, {expr.OpSelect, nan, 3, 4, nan}, {expr.OpFloor, -1.5, 0, 0, -2},
	} {
		if got := c.op.Apply(c.a, c.b, c.c); !sameBits(got, c.want) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestMapsFollowTheirDefinitions(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for op := range expr.NumOps {
			for n := range 80 {
				a, b, c := awkward(random, n), awkward(random, n), awkward(random, n)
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

func TestProduct(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for range 500 {
			rows, inner, n := 1+random.IntN(10), 1+random.IntN(9), 1+random.IntN(100)
			stride := n + random.IntN(3)
			a, b := ordinary(random, rows*inner), ordinary(random, inner*stride)
			got, want := ordinary(random, rows*n+1), make([]float64, rows*n+1)
			want[rows*n] = got[rows*n]
			for i := range rows * n {
				for k := range inner {
					want[i] = math.FMA(a[i/n*inner+k], b[k*stride+i%n], want[i])
				}
			}
			set.Product(got[:rows*n], a, b, inner, stride).Run()
			if !slices.Equal(got, want) {
				t.Fatalf("%d×%d by %d×%d: got %v, want %v", rows, inner, inner, n, got, want)
			}
		}
	})
}

func TestLaneProduct(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for range 200 {
			rows, inner, lanes := 1+random.IntN(5), 1+random.IntN(5), 1+random.IntN(40)
			stride := lanes * (1 + random.IntN(2))
			a, b := ordinary(random, rows*inner*lanes), ordinary(random, inner*stride)
			got, want := make([]float64, rows*stride), make([]float64, rows*stride)
			for i, weight := range a {
				row, k, lane := i/lanes/inner, i/lanes%inner, i%lanes
				want[row*stride+lane] = math.FMA(weight, b[k*stride+lane], want[row*stride+lane])
			}
			set.LaneProduct(got, a, b, inner, stride, lanes).Run()
			if !slices.Equal(got, want) {
				t.Fatalf("%d×%d in %d lanes: got %v, want %v", rows, inner, lanes, got, want)
			}
		}
	})
}

func TestExtremes(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for n := 1; n < 70; n++ {
			x := ordinary(random, n)
			search := set.Extremes(x)
			if least, greatest := search.Find(); least != slices.Min(x) || greatest != slices.Max(x) {
				t.Fatalf("got %v and %v for %v", least, greatest, x)
			}
			x[random.IntN(n)] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[n%3]
			if least, greatest := search.Find(); !math.IsNaN(least) || !math.IsNaN(greatest) {
				t.Fatalf("got %v and %v for %v", least, greatest, x)
			}
		}
	})
}

func TestGatherAndScatter(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for range 200 {
			const cells = 30
			width := []int{1, 3, 8}[random.IntN(3)]
			index := make([]int32, 1+random.IntN(40))
			for i := range index {
				index[i] = int32(i % cells)
				if random.IntN(12) == 0 {
					index[i] = random.Int32N(cells)
				}
			}
			src, picked := ordinary(random, cells*width), ordinary(random, len(index)*width)
			got, want := ordinary(random, len(src)), make([]float64, len(src))
			set.Gather(picked, src, index, width).Run()
			dropFirst := append([]int32{-1}, index[1:]...)
			set.Scatter(got, picked, dropFirst, width).Run()
			for _, cell := range index[1:] {
				for lane := range width {
					want[int(cell)*width+lane] += src[int(cell)*width+lane]
				}
			}
			if !slices.Equal(got, want) {
				t.Fatalf("index %v, width %d: got %v, want %v", index, width, got, want)
			}
		}
	})
}

func TestNamedSet(t *testing.T) {
	if set, err := named("off"); err != nil || set != &plain {
		t.Errorf("off gives %v, %v", set, err)
	}
	if _, err := named("sse"); err == nil {
		t.Error("an unknown set was accepted")
	}
}

func TestFusedEqualsThePair(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		a, b, c, got := awkward(random, 45), awkward(random, 45), awkward(random, 45), make([]float64, 45)
		for k := range 18 {
			first, second, swapped := expr.OpAdd+expr.Op(k%3), expr.OpAdd+expr.Op(k/3%3), k >= 9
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

func TestStepError(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for _, lanes := range []int{1, 8, 24} {
			const cells = 11
			errors, before, after := Alloc(cells*lanes), Alloc(cells*lanes), Alloc(cells*lanes)
			worst, sums := 0.0, make([]float64, lanes)
			for i := range errors {
				errors[i], before[i], after[i] = random.NormFloat64(), 100*random.Float64(), 100*random.Float64()
				square := math.Pow(errors[i]/(0.5+0.01*max(before[i], after[i])), 2)
				worst, sums[i%lanes] = max(worst, square), sums[i%lanes]+square
			}
			e := set.StepError(errors, before, after, lanes, 0.5, 0.01)
			e.Run()
			negative, gotWorst, gotSum := e.Found()
			if negative || math.Abs(gotWorst/worst-1) > 0.12 || math.Abs(gotSum/slices.Max(sums)-1) > 0.12 {
				t.Errorf("%d lanes: got %v, %v, %v; want false, %v, %v", lanes, negative, gotWorst, gotSum, worst, slices.Max(sums))
			}
			after[3], errors[len(errors)-1] = -1e-300, math.NaN()
			e.Run()
			if negative, _, sum := e.Found(); !negative || !math.IsNaN(sum) {
				t.Errorf("%d lanes: a negative value and a NaN give %v and %v", lanes, negative, sum)
			}
		}
	})
}
