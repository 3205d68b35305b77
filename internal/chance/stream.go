// Package chance draws random numbers: a stream for each run, and exact samplers on it.
package chance

import "math/bits"

// Stream is xoshiro256++ (Blackman and Vigna 2021).
type Stream struct{ a, b, c, d uint64 }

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

// Uint64 returns 64 random bits.
func (s *Stream) Uint64() uint64 {
	a, b, c, d := s.a, s.b, s.c^s.a, s.d^s.b
	result := bits.RotateLeft64(a+s.d, 23) + a
	*s = Stream{a ^ d, b ^ c, c ^ b<<17, bits.RotateLeft64(d, 45)}
	return result
}

// Uniform is uniform on [0, 1).
func (s *Stream) Uniform() float64 { return float64(int64(s.Uint64()>>11)) * 0x1p-53 }
