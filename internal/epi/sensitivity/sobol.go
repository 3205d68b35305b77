package sensitivity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// sobol estimates the first-order and total Sobol indices. Each sample is two independent points A and B,
// and for each factor the point AB, which is A with that factor's value from B. Then (Saltelli et al. 2010, table 2)
//
//	first = E[f(B) (f(AB) − f(A))] / V      total = E[(f(A) − f(AB))²] / 2V
//
// where f is the measure and V its variance.
func (s *Study) sobol(ctx context.Context) error {
	s.IndexNames = []string{"first", "total"}
	k := len(s.Factors)
	perSample := k + 2 // A, B, and each AB
	pairs := s.Job.Design.Doubled(s.Job.Seed)
	var a, b []float64
	values, err := s.evaluate(ctx, func(i int) []float64 {
		switch i % perSample {
		case 0:
			pair := pairs.Points(i/perSample, 1)[0]
			a, b = pair[:k], pair[k:]
			return a
		case 1:
			return b
		}
		j := i%perSample - 2
		ab := slices.Clone(a)
		ab[j] = b[j]
		return ab
	})
	if err != nil {
		return err
	}
	samples := slices.DeleteFunc(slices.Collect(slices.Chunk(values, perSample)), floats.HasNaN)
	if err := s.summarise(values, len(samples)); err != nil {
		return err
	}
	return s.estimate(ctx, len(samples), sobolStatistic(samples, s.Value))
}

// sobolStatistic computes the indices from samples that each hold f(A), f(B) and then every f(AB).
// It subtracts the mean of f, which reduces the variance of the estimates.
func sobolStatistic(samples [][]float64, mean float64) statistic {
	// These hold each sample's term in the expectations: of f, of f², and of the numerator of each index.
	var firstMoment, secondMoment []float64
	numerators := make([][]float64, 2*(len(samples[0])-2))
	for _, sample := range samples {
		fA := sample[0] - mean
		fB := sample[1] - mean
		firstMoment = append(firstMoment, (fA+fB)/2)
		secondMoment = append(secondMoment, (fA*fA+fB*fB)/2)
		for j, fAB := range sample[2:] {
			change := fAB - sample[0]
			numerators[2*j] = append(numerators[2*j], fB*change)
			numerators[2*j+1] = append(numerators[2*j+1], change*change/2)
		}
	}
	return func(weights []float64) (indices []float64) {
		expectation := func(terms []float64) float64 { return floats.Dot(weights, terms) / float64(len(samples)) }
		variance := expectation(secondMoment) - math.Pow(expectation(firstMoment), 2)
		for _, terms := range numerators {
			indices = append(indices, expectation(terms)/variance)
		}
		return indices
	}
}
