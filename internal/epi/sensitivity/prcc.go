package sensitivity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/numeric/stats"
)

// prcc is the correlation between the ranks of a parameter and of the measure, once those
// of the other parameters are regressed out of both (Marino et al. 2008).
func (s *Study) prcc(ctx context.Context) error {
	s.Figures = []string{"prcc"}
	k, points := len(s.Factors), s.Job.Design.Points(0, s.Samples)
	values, err := s.measure(ctx, s.Samples, func(i int) []float64 { return points[i] })
	if err != nil {
		return err
	}
	columns := make([][]float64, k+1)
	for i, value := range values {
		for j := 0; j <= k && !math.IsNaN(value); j++ {
			columns[j] = append(columns[j], append(points[i], value)[j])
		}
	}
	rows := len(columns[k])
	if err := s.describe(values, rows); err != nil {
		return err
	}
	ranked := mat.NewDense(rows, k+1, nil)
	for j, column := range columns {
		ranked.SetCol(j, stats.Of(column))
	}
	_, explained := partialCorrelations(ranked, slices.Repeat([]float64{1}, rows))
	if explained < 0.6 {
		s.note("steady trends explain only %.0f%% of the ranks of %s, so PRCC may miss what matters: Sobol indices need no trend", 100*explained, s.Measure.Name)
	}
	return s.estimate(ctx, rows, func(weights []float64) []float64 {
		correlations, _ := partialCorrelations(ranked, weights)
		return correlations
	})
}

// partialCorrelations are those of the last column with each other one, given the rest: −P[j, y] / √(P[j, j] P[y, y]),
// where P is the inverse of the covariance. It also returns the part of the last column's variance that the others explain.
func partialCorrelations(columns *mat.Dense, weights []float64) (correlations []float64, explained float64) {
	var covariance, precision mat.SymDense
	stat.CovarianceMatrix(&covariance, columns, weights)
	y := covariance.SymmetricDim() - 1
	for j := range y + 1 { // a column may be constant, or follow exactly from another
		covariance.SetSym(j, j, covariance.At(j, j)+1e-10*covariance.At(y, y))
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&covariance) || cholesky.InverseTo(&precision) != nil {
		return slices.Repeat([]float64{math.NaN()}, y), math.NaN()
	}
	for j := range y {
		correlations = append(correlations, -precision.At(j, y)/math.Sqrt(precision.At(j, j)*precision.At(y, y)))
	}
	return correlations, 1 - 1/(precision.At(y, y)*covariance.At(y, y))
}
