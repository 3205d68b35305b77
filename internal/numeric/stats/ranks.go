// Package stats sorts and ranks samples, for quantiles, rank correlations and the diagnostics of MCMC.
package stats

import "math"

// Ranks returns the rank of each value, from 1. Tied values share the mean of their ranks.
func Ranks(values []float64) []float64 { return RanksFromOrder(values, Argsort(values)) }

// RanksFromOrder is Ranks for a caller that already has order = Argsort(values).
func RanksFromOrder(values []float64, order []int32) []float64 {
	ranks := make([]float64, len(values))
	for first := 0; first < len(order); {
		end := first + 1 // order[first:end] are tied
		for end < len(order) && values[order[end]] == values[order[first]] {
			end++
		}
		for _, i := range order[first:end] {
			ranks[i] = float64(first+1+end) / 2
		}
		first = end
	}
	return ranks
}

// Sorted returns a copy of the values in increasing order.
func Sorted(values []float64) []float64 {
	sorted := make([]float64, len(values))
	for k, i := range Argsort(values) {
		sorted[k] = values[i]
	}
	return sorted
}

// Argsort returns the indices of the values in increasing order of value. It is a stable radix sort,
// least significant digit first, which for tens of thousands of draws is several times as fast as a comparison sort.
func Argsort(values []float64) []int32 {
	const digitBits, radix = 11, 1 << 11
	keys := make([]uint64, len(values))
	order, next := make([]int32, len(values)), make([]int32, len(values))
	for i, x := range values {
		keys[i] = sortKey(x)
		order[i] = int32(i)
	}
	for shift := 0; shift < 64; shift += digitBits {
		var starts [radix + 1]int32 // where the next index with each digit goes
		for _, key := range keys {
			starts[key>>shift%radix+1]++
		}
		for digit := range radix {
			starts[digit+1] += starts[digit]
		}
		for _, i := range order {
			start := &starts[keys[i]>>shift%radix]
			next[*start] = i
			*start++
		}
		order, next = next, order
	}
	return order
}

// sortKey maps numbers to integers in the same order: it flips every bit of a negative number, and the sign bit of any other.
func sortKey(x float64) uint64 {
	bits := math.Float64bits(x)
	return bits ^ (uint64(int64(bits)>>63) | 1<<63)
}
