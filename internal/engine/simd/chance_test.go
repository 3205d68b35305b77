package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/engine/rng"
)

func TestEverySetDrawsTheSame(t *testing.T) {
	const lanes, cells = 24, 20_000
	random, trials, hazards := rand.New(rand.NewPCG(1, 2)), Alloc(lanes*cells), Alloc(lanes*cells)
	for i := range trials {
		trials[i], hazards[i] = math.Floor(math.Exp(25*random.Float64()*random.Float64()-1)), math.Exp(5-20*random.Float64()*random.Float64())
		if odd := []float64{0, -1, math.NaN(), math.Inf(1), math.Ln2}; random.IntN(20) == 0 {
			hazards[i] = odd[random.IntN(len(odd))]
		}
	}
	var want []float64
	for _, set := range Available() {
		streams, got := NewStreams(lanes), Alloc(2*len(trials))
		for lane := range lanes {
			streams.Put(lane, rng.NewStream(1, lane))
		}
		chances, counts := got[:len(trials)], got[len(trials):]
		slices.Concat(set.OfLeaving(chances, hazards), set.Binomial(counts, trials, chances, streams)).Run()
		if want == nil {
			want = got
		}
		for i := range got {
			if math.Float64bits(got[i]) != math.Float64bits(want[i]) {
				t.Fatalf("%s: value %d is %v, and %v in plain Go, for %v trials at a hazard of %v", set.Name, i, got[i], want[i], trials[i%len(trials)], hazards[i%len(trials)])
			}
		}
	}
}
