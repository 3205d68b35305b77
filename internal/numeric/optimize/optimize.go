// Package optimize minimises functions on the unit cube without derivatives, and finds roots in one dimension.
//
// Its functions are cheapest to evaluate at many points at once, so the methods move whole populations.
// They rank points and fit no model to the values, so a function may be flat in places, jump, or have no value.
//
// A search starts from a sample: points that the caller has spread over the cube and scored.
// Minimise runs differential evolution from the best of them to find the basin of the global minimum,
// and then CMA-ES to find the bottom of that basin. LocalMinima looks for the other basins,
// and DistinctMinima drops the points that share a basin with a better one.
package optimize

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Score is how good a point is. The point with the smaller violation is better,
// and only between equal violations does the objective count (Deb 2000).
type Score struct {
	Violation float64 // of the constraints: 0 at a feasible point
	Objective float64 // to be minimised
}

// Failed is the score of a point where the function has no value.
var Failed = Score{Violation: math.Inf(1), Objective: math.Inf(1)}

// Compare is negative if s is better than other, and positive if it is worse.
func (s Score) Compare(other Score) int {
	return cmp.Or(cmp.Compare(s.Violation, other.Violation), cmp.Compare(s.Objective, other.Objective))
}

// Point is a position in the unit cube, with its score.
type Point struct {
	X []float64
	Score
}

// Sort puts the best points first. It is stable.
func Sort(points []Point) {
	slices.SortStableFunc(points, func(a, b Point) int { return a.Compare(b.Score) })
}

// Problem is a function to minimise on the unit cube.
type Problem struct {
	// Evaluate returns the score at each position. An error ends the search.
	Evaluate func(xs [][]float64) ([]Score, error)
	Random   *rand.Rand
	// Tolerance returns the difference from an objective that is too small to matter.
	Tolerance func(objective float64) float64
}

// EvaluatePoints evaluates positions, and returns them as points in the same order.
func (p *Problem) EvaluatePoints(xs [][]float64) ([]Point, error) {
	scores, err := p.Evaluate(xs)
	points := make([]Point, len(scores))
	for i, score := range scores {
		points[i] = Point{X: xs[i], Score: score}
	}
	return points, err
}

// withinTolerance reports whether the difference between two scores is too small to matter.
func (p *Problem) withinTolerance(a, b Score) bool {
	const violationTolerance = 1e-9 // relative
	if a == b {
		return true
	}
	sameViolation := math.Abs(a.Violation-b.Violation) <= violationTolerance*min(a.Violation, b.Violation)
	return sameViolation && math.Abs(a.Objective-b.Objective) <= p.Tolerance(a.Objective)
}

// Minimise runs differential evolution from a sample, and then CMA-ES from the best point found.
// It also reports whether CMA-ES converged within its limit of generations.
func (p *Problem) Minimise(sample []Point) (best Point, converged bool, err error) {
	const minSD = 1e-6 // of the first generation of CMA-ES, along any axis
	population, err := p.differentialEvolution(sample)
	if err != nil || population[0].Score == Failed {
		return population[0], false, err
	}
	widths := extent(population)
	covariance := mat.NewSymDense(len(widths), nil)
	for k, width := range widths {
		covariance.SetSym(k, k, math.Pow(max(width/2, minSD), 2))
	}
	return p.CMAES(population[0], covariance)
}

// clamp returns the nearest coordinate within the unit cube.
func clamp(x float64) float64 { return min(max(x, 0), 1) }
