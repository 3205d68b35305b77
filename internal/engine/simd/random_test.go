package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/engine/rng"
)

// The reference is the plain set, which calls package rng.
func TestBinomialAndExitProbabilityEqualPlainGo(t *testing.T) {
	const lanes, cells = 24, 20_000
	random := rand.New(rand.NewPCG(1, 2))
	special := []float64{0, -1, math.NaN(), math.Inf(1), math.Ln2}
	trials, hazards := Alloc(lanes*cells), Alloc(lanes*cells)
	for i := range trials {
		trials[i] = math.Floor(math.Exp(25*random.Float64()*random.Float64() - 1))
		hazards[i] = math.Exp(5 - 20*random.Float64()*random.Float64())
		if random.IntN(20) == 0 {
			hazards[i] = special[random.IntN(len(special))]
		}
	}
	draw := func(set *Set) (probabilities, counts []float64) {
		streams := NewStreams(lanes)
		for lane := range lanes {
			streams.Put(lane, rng.NewStream(1, lane))
		}
		probabilities, counts = Alloc(len(trials)), Alloc(len(trials))
		slices.Concat(set.ExitProbability(probabilities, hazards), set.Binomial(counts, trials, probabilities, streams)).Run()
		return probabilities, counts
	}
	wantProbabilities, wantCounts := draw(&plain)
	for _, set := range vectorSets() {
		t.Run(set.Name, func(t *testing.T) {
			probabilities, counts := draw(set)
			for i := range trials {
				got := [2]uint64{math.Float64bits(probabilities[i]), math.Float64bits(counts[i])}
				want := [2]uint64{math.Float64bits(wantProbabilities[i]), math.Float64bits(wantCounts[i])}
				if got != want {
					t.Fatalf("%v trials at a hazard of %v: got probability %v and count %v, want %v and %v",
						trials[i], hazards[i], probabilities[i], counts[i], wantProbabilities[i], wantCounts[i])
				}
			}
		})
	}
}
