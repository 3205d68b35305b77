package sensitivity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// sobol splits the variance of the measure. Each sample is two independent points A and B,
// and for each parameter A with that one value from B. Then (Saltelli et al. 2010, table 2)
//
//	first = E[f(B) (f(AB) − f(A))] / V      total = E[(f(A) − f(AB))²] / 2V
func (s *Study) sobol(ctx context.Context) error {
	s.Figures = []string{"first", "total"}
	k, pairs := len(s.Factors), s.Job.Design.Doubled(s.Job.Seed)
	var pair []float64
	values, err := s.measure(ctx, s.runs, func(i int) []float64 {
		if i%(k+2) == 0 {
			pair = pairs.Points(i/(k+2), 1)[0]
		}
		switch a, b, j := pair[:k], pair[k:], i%(k+2)-2; j {
		case -2:
			return a
		case -1:
			return b
		default:
			return slices.Replace(slices.Clone(a), j, j+1, b[j])
		}
	})
	if err != nil {
		return err
	}
	rows := slices.DeleteFunc(slices.Collect(slices.Chunk(values, k+2)), floats.HasNaN)
	if err := s.describe(values, len(rows)); err != nil {
		return err
	}
	// What each row adds: to the mean, to the mean square, and to each figure. Centring lessens their noise.
	terms := make([][]float64, 2+2*k)
	for _, row := range rows {
		a, b := row[0]-s.Value, row[1]-s.Value
		terms[0], terms[1] = append(terms[0], (a+b)/2), append(terms[1], (a*a+b*b)/2)
		for j, mixed := range row[2:] {
			change := mixed - row[0]
			terms[2+2*j], terms[3+2*j] = append(terms[2+2*j], b*change), append(terms[3+2*j], change*change/2)
		}
	}
	return s.estimate(ctx, len(rows), func(weights []float64) (figures []float64) {
		mean := func(terms []float64) float64 { return floats.Dot(weights, terms) / float64(len(rows)) }
		variance := mean(terms[1]) - math.Pow(mean(terms[0]), 2)
		for _, figure := range terms[2:] {
			figures = append(figures, mean(figure)/variance)
		}
		return figures
	})
}
