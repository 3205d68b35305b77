package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExtremes(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for n := 1; n < 70; n++ {
			x := normalValues(random, n)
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

func TestStepError(t *testing.T) {
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		for _, lanes := range []int{1, 8, 24} {
			const cells = 11
			errors, before, after := Alloc(cells*lanes), Alloc(cells*lanes), Alloc(cells*lanes)
			worst := 0.0
			sums := make([]float64, lanes)
			for i := range errors {
				errors[i] = random.NormFloat64()
				before[i], after[i] = 100*random.Float64(), 100*random.Float64()
				square := math.Pow(errors[i]/(0.5+0.01*max(before[i], after[i])), 2)
				worst = max(worst, square)
				sums[i%lanes] += square
			}
			e := set.StepError(errors, before, after, lanes, 0.5, 0.01)
			e.Run()
			negative, gotWorst, gotSum := e.Result()
			if negative || math.Abs(gotWorst/worst-1) > 0.12 || math.Abs(gotSum/slices.Max(sums)-1) > 0.12 {
				t.Errorf("%d lanes: got %v, %v, %v; want false, %v, %v", lanes, negative, gotWorst, gotSum, worst, slices.Max(sums))
			}
			after[3] = -1e-300
			errors[len(errors)-1] = math.NaN()
			e.Run()
			if negative, _, sum := e.Result(); !negative || !math.IsNaN(sum) {
				t.Errorf("%d lanes: a negative value and a NaN give %v and %v", lanes, negative, sum)
			}
		}
	})
}
