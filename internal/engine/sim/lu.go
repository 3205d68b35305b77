package sim

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// An luSolver solves (shift × I − J) x = b by LU factorisation with scaled partial pivoting. It is not LAPACK's, for two reasons.
// Most cells of a model do not interact, and it skips their zeros. And it scales the pivots by the sizes of the cells,
// so that the rounding error of a million susceptibles cannot seed an infection where there is none.
type luSolver struct {
	rows        [][]float64 // L below the diagonal, without its diagonal of ones, and U
	permutation []int       // the equation that each row came from
	b           []float64   // a copy of the right-hand side
}

func newLUSolver(n int) *luSolver {
	s := &luSolver{permutation: make([]int, n), b: make([]float64, n)}
	for range n {
		s.rows = append(s.rows, make([]float64, n))
	}
	return s
}

// factor factorises shift × I − jacobian. scale is the size of each equation's cell.
func (s *luSolver) factor(shift float64, jacobian [][]float64, scale []float64) {
	for i, row := range s.rows {
		floats.ScaleTo(row, -1, jacobian[i])
		row[i] += shift
		s.permutation[i] = i
	}
	var nonzero []int // the rows, from j on, that are not 0 in column j
	for j := range s.rows {
		pivot := j
		largest := 0.0
		nonzero = nonzero[:0]
		for i := j; i < len(s.rows); i++ {
			x := s.rows[i][j]
			if x == 0 {
				continue
			}
			nonzero = append(nonzero, i)
			scaled := math.Abs(x) / scale[s.permutation[i]]
			if scaled > largest {
				pivot = i
				largest = scaled
			}
		}
		pivotRow := s.rows[pivot]
		for _, i := range nonzero {
			if i == pivot {
				continue
			}
			row := s.rows[i]
			row[j] /= pivotRow[j]
			floats.AddScaled(row[j+1:], -row[j], pivotRow[j+1:])
		}
		s.rows[j], s.rows[pivot] = s.rows[pivot], s.rows[j]
		s.permutation[j], s.permutation[pivot] = s.permutation[pivot], s.permutation[j]
	}
}

// solve replaces a right-hand side by the solution, by forward and back substitution.
func (s *luSolver) solve(x []float64) {
	copy(s.b, x)
	for i, row := range s.rows {
		x[i] = s.b[s.permutation[i]] - floats.Dot(row[:i], x[:i])
	}
	for i := len(x) - 1; i >= 0; i-- {
		row := s.rows[i]
		x[i] = (x[i] - floats.Dot(row[i+1:], x[i+1:])) / row[i]
	}
}
