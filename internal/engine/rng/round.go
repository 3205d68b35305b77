package rng

import "math"

// A Rounder rounds numbers up or down at random, by systematic sampling. Each keeps its mean,
// and the sum of any consecutive ones is off by less than 1, so a whole total stays exact.
type Rounder struct {
	carry float64 // the fractions so far plus a uniform offset, modulo 1
}

// Rounder draws a Rounder.
func (s *Stream) Rounder() Rounder { return Rounder{carry: s.Uniform()} }

// Round rounds the next number.
func (r *Rounder) Round(x float64) float64 {
	whole := math.Floor(x)
	r.carry += x - whole
	if r.carry >= 1 {
		r.carry--
		whole++
	}
	return whole
}
