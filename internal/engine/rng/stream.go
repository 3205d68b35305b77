// Package rng draws random numbers: a stream for each run, and exact samplers on it.
// Package simd has vector forms of some, which must give the same bits.
package rng

import (
	"math"
	"math/bits"

	"github.com/kermack/kermack/internal/numeric/elementary"
)

// Stream is xoshiro256++ (Blackman and Vigna 2021).
type Stream struct{ A, B, C, D uint64 }

// NewStream returns the stream of one run of a seed.
func NewStream(seed uint64, run int) Stream {
	x := seed
	next := func() uint64 { // SplitMix64
		x += 0x9E3779B97F4A7C15
		z := (x ^ x>>30) * 0xBF58476D1CE4E5B9
		z = (z ^ z>>27) * 0x94D049BB133111EB
		return z ^ z>>31
	}
	x = next() ^ uint64(run)
	x = next()
	return Stream{next(), next(), next(), next()}
}

// next returns the stream's next state, and 64 random bits.
func (s Stream) next() (Stream, uint64) {
	c, d := s.C^s.A, s.D^s.B
	return Stream{s.A ^ d, s.B ^ c, c ^ s.B<<17, bits.RotateLeft64(d, 45)}, bits.RotateLeft64(s.A+s.D, 23) + s.A
}

func fraction(random uint64) float64 { return math.Float64frombits(math.Float64bits(1)|random>>12) - 1 }

// Uniform is uniform on [0, 1).
func (s *Stream) Uniform() float64 {
	var random uint64
	*s, random = s.next()
	return fraction(random)
}

// Event is the chance in one event of a Poisson process.
type Event struct {
	Wait   float64 // exponential, with mean 1
	Choice float64 // uniform on [0, 1)
}

// Events draws many events at once.
func (s *Stream) Events(events []Event) {
	state := *s
	for i := range events {
		var wait, choice uint64
		state, wait = state.next()
		state, choice = state.next()
		events[i] = Event{elementary.LogRatio(1, 1-fraction(wait)), fraction(choice)}
	}
	*s = state
}
