package fit

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/kermack/kermack/internal/numeric/optimize"
)

// covariance is the inverse of the curvature of some scores at their least, in the unit cube.
// Where they are flat it is about that of the cube, and on a bound that of their slope.
func covariance(scores func([][]float64) ([]optimize.Score, error), best []float64) (*mat.SymDense, error) {
	n := len(best)
	steps, centre := make([]float64, n), make([]float64, n)
	var values []float64
	evaluate := func(places [][]float64) error {
		all, err := scores(places)
		values = values[:0]
		for _, s := range all {
			values = append(values, valueOf(s))
		}
		return err
	}
	// Steps that raise the score by about a fiftieth stand well clear of the solver's error, and of higher terms.
	const rounds, rise, longest = 6, 0.04, 0.05
	var places [][]float64
	for round := range rounds {
		for k := range steps {
			if round == 0 {
				steps[k] = 1e-3
			} else if bend := math.Abs(values[1+2*k]-values[0]) + math.Abs(values[2+2*k]-values[0]); math.IsInf(bend, 0) || math.IsNaN(bend) {
				steps[k] /= 8
			} else {
				steps[k] = min(steps[k]*min(math.Sqrt(rise/bend), 10), longest)
			}
			centre[k] = min(max(best[k], 1.01*steps[k]), 1-1.01*steps[k])
		}
		places = [][]float64{centre}
		for k, h := range steps {
			places = append(places, with(centre, k, centre[k]-h), with(centre, k, centre[k]+h))
		}
		for j := 0; j < n && round == rounds-1; j++ {
			for k := range j {
				places = append(places, with(places[1+2*j], k, centre[k]-steps[k]), with(places[2+2*j], k, centre[k]+steps[k]))
			}
		}
		if err := evaluate(places); err != nil {
			return nil, err
		}
	}
	bend := func(at int) float64 { return values[at] + values[at+1] - 2*values[0] }
	curvature, at := mat.NewSymDense(n, nil), 1+2*n // in units of the steps
	for j := range n {
		for k := range j {
			curvature.SetSym(j, k, finiteOr((bend(at)-bend(1+2*j)-bend(1+2*k))/2, 0))
			at += 2
		}
		slope := 0.0
		if centre[j] != best[j] {
			slope = (values[2+2*j] - values[1+2*j]) / 2
		}
		curvature.SetSym(j, j, finiteOr(bend(1+2*j)+slope*slope, rise))
	}
	return inverse(curvature, steps), nil
}

func finiteOr(x, otherwise float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return otherwise
	}
	return x
}

// inverse drops what is negative in a curvature, adds that of the cube, and inverts it.
func inverse(curvature *mat.SymDense, steps []float64) *mat.SymDense {
	const ofTheCube = 12
	n := len(steps)
	rebuilt := func(m *mat.SymDense, f func(float64) float64) *mat.SymDense {
		var eigen mat.EigenSym
		var vectors mat.Dense
		eigen.Factorize(m, true)
		eigen.VectorsTo(&vectors)
		result := mat.NewSymDense(n, nil)
		for i, value := range eigen.Values(nil) {
			result.SymRankOne(result, f(value), vectors.ColView(i))
		}
		return result
	}
	precision := rebuilt(curvature, func(value float64) float64 { return max(value, 0) })
	for k, h := range steps {
		precision.SetSym(k, k, precision.At(k, k)+ofTheCube*h*h)
	}
	result := rebuilt(precision, func(value float64) float64 { return 1 / max(value, 1e-14) })
	for j := range n {
		for k := range j + 1 {
			result.SetSym(j, k, result.At(j, k)*steps[j]*steps[k])
		}
	}
	return result
}

// drawAround draws places from a normal distribution, widened, and folds them into the cube.
func (p *Problem) drawAround(centre []float64, covariance *mat.SymDense, widening float64, count int) [][]float64 {
	var eigen mat.EigenSym
	var vectors mat.Dense
	eigen.Factorize(covariance, true)
	eigen.VectorsTo(&vectors)
	places, variances := make([][]float64, count), eigen.Values(nil)
	for i := range places {
		places[i] = append([]float64{}, centre...)
		for j, variance := range variances {
			along := widening * math.Sqrt(max(variance, 0)) * p.random.NormFloat64()
			for k := range centre {
				places[i][k] += along * vectors.At(k, j)
			}
		}
		for k, u := range places[i] {
			places[i][k] = min(max(math.Abs(math.Remainder(u, 2)), 1e-12), 1-1e-12)
		}
	}
	return places
}
