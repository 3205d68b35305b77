package optimize

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Basins refines so many of some scattered points: those of the better ones that lie furthest from any
// better still (nearest-better clustering, Preuss 2010). Evolve ends in one basin; this finds its rivals.
func (p *Problem) Basins(scattered []Point, count int) (bottoms []Point, err error) {
	points := slices.Clone(scattered)
	Sort(points)
	points = slices.DeleteFunc(points[:min(len(points)/4, 512)], func(p Point) bool { return p.Violation > 0 })
	apart, order := make([]float64, len(points)), make([]int, len(points))
	for i, point := range points {
		apart[i], order[i] = math.Inf(1), i
		for _, better := range points[:i] {
			apart[i] = min(apart[i], floats.Distance(point.X, better.X, 2))
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(apart[b], apart[a]) })
	for _, i := range order[:min(count, len(order))] {
		n := len(points[i].X)
		near := mat.NewSymDense(n, nil)
		for k := range n {
			near.SetSym(k, k, math.Pow(min(apart[i]/4, 0.1), 2)/float64(n))
		}
		bottom, _, err := p.Refine(points[i], near)
		if err != nil {
			return nil, err
		}
		bottoms = append(bottoms, bottom)
	}
	return bottoms, nil
}

// Distinct sorts points, and keeps each that a ridge of some height parts from all better ones.
func (p *Problem) Distinct(points []Point, height float64) (kept []Point, err error) {
	Sort(points)
	for _, point := range points {
		var between [][]float64
		for _, better := range kept {
			for _, part := range []float64{0.25, 0.5, 0.75} {
				place := floats.ScaleTo(make([]float64, len(point.X)), part, point.X)
				floats.AddScaled(place, 1-part, better.X)
				between = append(between, place)
			}
		}
		scores, err := p.Evaluate(between)
		if err != nil {
			return nil, err
		}
		parted := true
		for way := range slices.Chunk(scores, 3) {
			parted = parted && slices.MaxFunc(way, Score.Compare).Compare(Score{point.Violation, point.Objective + height}) > 0
		}
		if parted {
			kept = append(kept, point)
		}
	}
	return kept, nil
}
