package optimize

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// twoWells has the minima 0 at 0.25 and 0.1 at 0.75. Between them it rises above 6.
func twoWells(x []float64) Score {
	left, right := x[0]-0.25, x[0]-0.75
	return Score{Objective: min(100*left*left, 0.1+100*right*right)}
}

func positions(points []Point) (xs []float64) {
	for _, point := range points {
		xs = append(xs, point.X...)
	}
	return xs
}

func TestLocalMinima(t *testing.T) {
	p := newProblem(twoWells, 1)
	minima, err := p.LocalMinima(haltonSample(t, p, 1), 2)
	if got := positions(minima); err != nil || !floats.EqualApprox(got, []float64{0.25, 0.75}, 1e-5) {
		t.Errorf("got %v, error %v; want 0.25 and 0.75", got, err)
	}
}

func TestDistinctMinima(t *testing.T) {
	for _, c := range []struct {
		name    string
		barrier float64
		want    []float64
	}{
		{"one point of each well", 1, []float64{0.25, 0.75}},
		{"the hill is too low", 10, []float64{0.25}},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := newProblem(twoWells, 1)
			points, _ := p.EvaluatePoints([][]float64{{0.77}, {0.75}, {0.26}, {0.25}})
			kept, err := p.DistinctMinima(points, c.barrier)
			if got := positions(kept); err != nil || !slices.Equal(got, c.want) {
				t.Errorf("got %v, error %v; want %v", got, err, c.want)
			}
		})
	}
}
