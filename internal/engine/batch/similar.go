package batch

import (
	"math"

	"github.com/kermack/kermack/internal/engine/sim"
)

// bySimilarity orders points so that each stretch of so many lanes holds
// similar ones. A batch steps as finely as its most demanding lane, and similar
// epidemics are demanding at the same times. It halves the points along the
// parameter whose values differ most, as a k-d tree does.
func bySimilarity(points []sim.Input, lanes int) []int {
	keyed := make([]keyedPoint, len(points))
	for i := range keyed {
		keyed[i].number = i
	}
	splitAtMedian(keyed, points, lanes)
	order := make([]int, len(points))
	for i, p := range keyed {
		order[i] = p.number
	}
	return order
}

type keyedPoint struct {
	key    float64
	number int
}

func splitAtMedian(part []keyedPoint, points []sim.Input, lanes int) {
	if len(part) <= lanes || lanes == 1 {
		return
	}
	along, widest := 0, 0.0
	for k := range points[0].Point {
		low, high := math.Inf(1), math.Inf(-1)
		for i := 0; i < len(part); i += 1 + len(part)/64 {
			low, high = min(low, points[part[i].number].Point[k]), max(high, points[part[i].number].Point[k])
		}
		if spread := (high - low) / (math.Abs(high) + math.Abs(low)); spread > widest {
			along, widest = k, spread
		}
	}
	for i := range part {
		part[i].key = points[part[i].number].Point[along]
	}
	middle := (len(part) + lanes - 1) / lanes / 2 * lanes
	partition(part, middle)
	splitAtMedian(part[:middle], points, lanes)
	splitAtMedian(part[middle:], points, lanes)
}

// partition puts the k smallest keys first (Hoare's FIND).
func partition(part []keyedPoint, k int) {
	for low, high := 0, len(part)-1; low < high; {
		pivot, i, j := part[k].key, low, high
		for i <= j {
			for part[i].key < pivot {
				i++
			}
			for pivot < part[j].key {
				j--
			}
			if i <= j {
				part[i], part[j] = part[j], part[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}
