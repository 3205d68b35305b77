package sim

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A solver factors shift × I − J by Gaussian elimination. It is not LAPACK's,
// for two reasons. Most cells of a model do not touch, and it skips their zeros.
// And it weighs pivots by the sizes of the cells, so that the rounding error of
// a million susceptibles cannot seed an infection where there is none.
type solver struct {
	rows  [][]float64
	order []int // the equation in each row
	spare []float64
}

func newSolver(n int) *solver {
	s := &solver{order: make([]int, n), spare: make([]float64, n)}
	for range n {
		s.rows = append(s.rows, make([]float64, n))
	}
	return s
}

func (s *solver) factor(shift float64, jacobian [][]float64, scale []float64) {
	for i, row := range s.rows {
		floats.ScaleTo(row, -1, jacobian[i])
		row[i] += shift
		s.order[i] = i
	}
	var touched []int
	for j := range s.rows {
		best, weight := j, 0.0
		touched = touched[:0]
		for i := j; i < len(s.rows); i++ {
			if x := s.rows[i][j]; x != 0 {
				touched = append(touched, i)
				if w := math.Abs(x) / scale[s.order[i]]; w > weight {
					best, weight = i, w
				}
			}
		}
		pivot := s.rows[best]
		for _, i := range touched {
			if row := s.rows[i]; i != best {
				row[j] /= pivot[j]
				floats.AddScaled(row[j+1:], -row[j], pivot[j+1:])
			}
		}
		s.rows[j], s.rows[best] = pivot, s.rows[j]
		s.order[j], s.order[best] = s.order[best], s.order[j]
	}
}

// solve replaces a right-hand side by the solution.
func (s *solver) solve(x []float64) {
	copy(s.spare, x)
	for i, row := range s.rows {
		x[i] = s.spare[s.order[i]] - floats.Dot(row[:i], x[:i])
	}
	for i := len(x) - 1; i >= 0; i-- {
		row := s.rows[i]
		x[i] = (x[i] - floats.Dot(row[i+1:], x[i+1:])) / row[i]
	}
}
