// Package stats turns values into their ranks.
package stats

import "math"

// Of gives the rank of each value, from 1. Equal values share the mean of their ranks.
func Of(values []float64) []float64 { return InOrder(values, Order(values)) }

// InOrder is Of, for values whose Order is known.
func InOrder(values []float64, order []int32) []float64 {
	ranks := make([]float64, len(values))
	for first, end := 0, 0; first < len(order); first = end {
		for end++; end < len(order) && values[order[end]] == values[order[first]]; end++ {
		}
		for _, place := range order[first:end] {
			ranks[place] = float64(first+1+end) / 2
		}
	}
	return ranks
}

// Sorted returns the values in order.
func Sorted(values []float64) []float64 {
	sorted := make([]float64, len(values))
	for i, place := range Order(values) {
		sorted[i] = values[place]
	}
	return sorted
}

// Order lists the places of the values from the least on. It is a radix sort on their bits,
// which for tens of thousands of draws is several times as fast as comparing them.
func Order(values []float64) []int32 {
	const bits, digits = 11, 1 << 11
	keys, order, next := make([]uint64, len(values)), make([]int32, len(values)), make([]int32, len(values))
	for i, x := range values {
		key := math.Float64bits(x)
		keys[i], order[i] = key^(uint64(int64(key)>>63)|1<<63), int32(i)
	}
	for shift := 0; shift < 64; shift += bits {
		var starts [digits + 1]int32
		for _, key := range keys {
			starts[key>>shift%digits+1]++
		}
		for digit := range digits {
			starts[digit+1] += starts[digit]
		}
		for _, place := range order {
			start := &starts[keys[place]>>shift%digits]
			next[*start] = place
			*start++
		}
		order, next = next, order
	}
	return order
}
