package sensitivity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/numeric/stats"
	"github.com/kermack/kermack/internal/text/note"
)

// prcc estimates partial rank correlation coefficients (Marino et al. 2008). Each is the correlation between
// the ranks of a factor and those of the measure, once the ranks of the other factors are regressed out of both.
func (s *Study) prcc(ctx context.Context) error {
	const minRSquared = 0.6 // of the regression on ranks, below which the measure is far from monotonic
	s.IndexNames = []string{"prcc"}
	points := s.Job.Design.Points(0, s.Samples)
	s.pointAt = func(i int) []float64 { return points[i] }
	values, err := s.evaluate(ctx, func(i int) int { return i })
	if err != nil {
		return err
	}

	k := len(s.Factors)
	columns := make([][]float64, k+1) // each factor, and then the measure
	for i, value := range values {
		if math.IsNaN(value) {
			continue
		}
		for j, x := range points[i] {
			columns[j] = append(columns[j], x)
		}
		columns[k] = append(columns[k], value)
	}
	usable := len(columns[k])
	if _, err := s.summarise(ctx, values, usable); err != nil {
		return err
	}

	ranks := mat.NewDense(usable, k+1, nil)
	for j, column := range columns {
		ranks.SetCol(j, stats.Ranks(column))
	}
	if _, rSquared := partialCorrelations(ranks, slices.Repeat([]float64{1}, usable)); rSquared < minRSquared {
		s.Notes.Add(note.Infof(note.Assumption,
			"steady trends explain only %.0f%% of the ranks of %s, so PRCC may miss what matters", 100*rSquared, s.Measure.Name,
		).Hintf("Sobol indices need no trend"))
	}
	return s.estimate(ctx, usable, func(weights []float64) []float64 {
		correlations, _ := partialCorrelations(ranks, weights)
		return correlations
	})
}

// partialCorrelations gives the partial correlation of the last column, y, with each other column j, given the rest:
//
//	−P[j, y] / √(P[j, j] P[y, y])
//
// where P is the inverse of the weighted covariance. It also returns the R² of the regression of y on the others.
func partialCorrelations(columns *mat.Dense, weights []float64) (correlations []float64, rSquared float64) {
	var covariance, precision mat.SymDense
	stat.CovarianceMatrix(&covariance, columns, weights)
	y := covariance.SymmetricDim() - 1
	for j := range y + 1 { // a small ridge, in case a column is constant or collinear with others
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
