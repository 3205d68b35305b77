package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/rng"
)

// The reference is the direct method written out for one lane, on the same random numbers.
func TestSSABatch(t *testing.T) {
	const lanes, transitions, start, stop = 16, 3, 1.0, 6.0
	eachSet(t, func(t *testing.T, set *Set, random *rand.Rand) {
		if !set.IsVector() {
			t.Skip("plain Go has no such kernel")
		}
		rates, fired := Alloc(transitions*lanes), Alloc(transitions*lanes)
		for i := range rates {
			rates[i] = 5 * random.Float64()
		}
		rates[0] = 0          // lane 0 never makes the first transition
		rates[1] = -1         // lane 1 makes none,
		rates[2] = math.NaN() // and nor does lane 2
		streams := NewStreams(lanes)
		for lane := range lanes {
			streams.Put(lane, rng.NewStream(1, lane))
		}

		got := make([][]int, lanes) // the transitions of each lane, in order
		batch := set.SSABatch(fired, rates, streams)
		batch.Begin(start)
		for _, until := range []float64{2.5, stop} { // a halt on the way must change nothing
			for batch.Next(until) {
				for i, count := range fired {
					if count == 1 {
						got[i%lanes] = append(got[i%lanes], i/lanes)
					}
				}
			}
		}

		for lane := range lanes {
			var want []int
			if lane != 1 && lane != 2 {
				want = directMethod(rng.NewStream(1, lane), []float64{rates[lane], rates[lanes+lane], rates[2*lanes+lane]}, stop-start)
			}
			if !slices.Equal(got[lane], want) {
				t.Errorf("lane %d: got %v, want %v", lane, got[lane], want)
			}
		}
	})
}

// directMethod returns the transitions that fire within a duration, at constant rates.
func directMethod(stream rng.Stream, rates []float64, duration float64) (fired []int) {
	cumulative := floats.CumSum(make([]float64, len(rates)), rates)
	total := cumulative[len(rates)-1]
	event := make([]rng.Event, 1)
	for t := 0.0; ; {
		stream.Events(event)
		t += event[0].Wait / total
		if t >= duration {
			return fired
		}
		fired = append(fired, slices.IndexFunc(cumulative, func(sum float64) bool { return sum > event[0].Choice*total }))
	}
}
