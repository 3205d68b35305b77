package optimize

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// LocalMinima looks for the minima that Minimise passes over, by nearest-better clustering (Preuss 2010):
// a good point that is far from every better one probably lies in a basin of its own. It runs CMA-ES from the
// count most isolated feasible points in the best quarter of the sample. Several may end in the same minimum.
func (p *Problem) LocalMinima(sample []Point, count int) (minima []Point, err error) {
	const (
		maxCandidates = 512 // the distances take quadratic time
		maxRadius     = 0.1 // of the first generation of CMA-ES
	)
	points := slices.Clone(sample)
	Sort(points)
	points = points[:min(len(points)/4, maxCandidates)]
	points = slices.DeleteFunc(points, func(p Point) bool { return p.Violation > 0 })

	distance := make([]float64, len(points)) // to the nearest better point
	order := make([]int, len(points))
	for i, point := range points {
		order[i] = i
		distance[i] = math.Inf(1)
		for _, better := range points[:i] {
			distance[i] = min(distance[i], floats.Distance(point.X, better.X, 2))
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distance[b], distance[a]) })

	for _, i := range order[:min(count, len(order))] {
		n := len(points[i].X)
		// The first generation is narrow, so that the search stays in this basin.
		variance := math.Pow(min(distance[i]/4, maxRadius), 2) / float64(n)
		covariance := mat.NewSymDense(n, nil)
		for k := range n {
			covariance.SetSym(k, k, variance)
		}
		minimum, _, err := p.CMAES(points[i], covariance)
		if err != nil {
			return nil, err
		}
		minima = append(minima, minimum)
	}
	return minima, nil
}

// DistinctMinima sorts points, and returns the best one of each basin. It is a hill-valley test: a point is kept if,
// on the line to each better point that was kept, the objective rises above its own by more than barrier.
func (p *Problem) DistinctMinima(points []Point, barrier float64) (kept []Point, err error) {
	fractions := []float64{0.25, 0.5, 0.75} // where each line is probed
	Sort(points)
	for _, point := range points {
		var probes [][]float64
		for _, better := range kept {
			for _, fraction := range fractions {
				x := floats.ScaleTo(make([]float64, len(point.X)), fraction, point.X)
				floats.AddScaled(x, 1-fraction, better.X)
				probes = append(probes, x)
			}
		}
		scores, err := p.Evaluate(probes)
		if err != nil {
			return nil, err
		}
		threshold := Score{Violation: point.Violation, Objective: point.Objective + barrier}
		separated := true
		for line := range slices.Chunk(scores, len(fractions)) {
			separated = separated && slices.MaxFunc(line, Score.Compare).Compare(threshold) > 0
		}
		if separated {
			kept = append(kept, point)
		}
	}
	return kept, nil
}
