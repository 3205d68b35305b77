// Package optimize minimises functions that are cheapest to evaluate at many
// points at once. It asks only which of two points is better, so the
// function may be flat in places, jump, or have no value.
package optimize

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Score is how good a point is. Whichever violates the constraints less is
// better, and only then does the objective count (Deb 2000).
type Score struct{ Violation, Objective float64 }

// Failed is the score of a point that has no value.
var Failed = Score{math.Inf(1), math.Inf(1)}

// Compare is negative if s is better than other.
func (s Score) Compare(other Score) int {
	return cmp.Or(cmp.Compare(s.Violation, other.Violation), cmp.Compare(s.Objective, other.Objective))
}

// Point is a place, with its score.
type Point struct {
	X []float64
	Score
}

// Problem is a function on the unit cube.
type Problem struct {
	Evaluate func(points [][]float64) ([]Score, error)
	Random   *rand.Rand
	// Resolution is the difference in the objective that is too small to matter.
	Resolution func(objective float64) float64
}

// Score evaluates places, and returns them in the same order.
func (p *Problem) Score(places [][]float64) ([]Point, error) {
	scores, err := p.Evaluate(places)
	points := make([]Point, len(scores))
	for i, score := range scores {
		points[i] = Point{places[i], score}
	}
	return points, err
}

// Sort puts the best points first.
func Sort(points []Point) {
	slices.SortStableFunc(points, func(a, b Point) int { return a.Compare(b.Score) })
}

// alike reports whether the difference between two scores is too small to matter.
func (p *Problem) alike(a, b Score) bool {
	return a == b || math.Abs(a.Violation-b.Violation) <= 1e-9*min(a.Violation, b.Violation) && math.Abs(a.Objective-b.Objective) <= p.Resolution(a.Objective)
}

// Minimise takes the best of some scattered points, evolves them, and refines the winner.
// It also reports whether the search settled before its limit of rounds.
func (p *Problem) Minimise(scattered []Point) (best Point, settled bool, err error) {
	population, err := p.Evolve(scattered)
	if err != nil || population[0].Score == Failed {
		return population[0], false, err
	}
	spread := spreadOf(population)
	covariance := mat.NewSymDense(len(spread), nil)
	for k, width := range spread {
		covariance.SetSym(k, k, math.Pow(max(width/2, 1e-6), 2))
	}
	return p.Refine(population[0], covariance)
}
