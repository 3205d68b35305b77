package sensitivity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// sobol estimates the first-order and total Sobol indices. Each sample is two independent points A and B,
// and for each factor the point AB, which is A with that factor's value from B. Then (Saltelli et al. 2010, table 2)
//
//	first = E[f(B) (f(AB) − f(A))] / V      total = E[(f(A) − f(AB))²] / 2V
//
// where f is the measure and V its variance.
//
// Under a stochastic method f is the expected value of the measure. A and every AB share their streams, so that a factor
// with no effect changes nothing, and B has others. Monte Carlo error then cancels from first, and is subtracted from total and V.
func (s *Study) sobol(ctx context.Context) error {
	s.IndexNames = []string{"first", "total"}
	perSample := len(s.Factors) + 2 // A, B, and each AB
	s.pointAt = saltelliDesign(s.Job.Design.Doubled(s.Job.Seed))
	values, err := s.evaluate(ctx, func(i int) int {
		if i%perSample == 1 {
			return 2*(i/perSample) + 1
		}
		return 2 * (i / perSample)
	})
	if err != nil {
		return err
	}
	usableSamples := func(values []float64) [][]float64 {
		return slices.DeleteFunc(slices.Collect(slices.Chunk(values, perSample)), floats.HasNaN)
	}
	scale, err := s.summarise(ctx, values, len(usableSamples(values)))
	if err != nil {
		return err
	}
	terms := newSobolTerms(usableSamples(scale.apply(values)), (s.Value-scale.origin)/scale.unit)
	if s.Job.IsStochastic() && s.Job.Runs > 1 {
		terms.subtractChance(usableSamples(scaling{unit: scale.unit}.apply(s.chance)))
		variance, sd := stat.MeanStdDev(terms.secondMoment, nil)
		if s.chanceShare() > 0.5 && variance < 3*stat.StdErr(sd, float64(s.Usable)) {
			return note.Errorf(note.BadModel, "%s varies no more than chance makes it, so none of these parameters is seen to matter", s.Measure.Name).
				Hintf("to see a small effect, take more %v", option.Runs)
		}
	}
	return s.estimate(ctx, s.Usable, terms.indices)
}

// saltelliDesign numbers the points A, B and each AB of one pair after another.
func saltelliDesign(pairs batch.Design) (pointAt func(i int) []float64) {
	k := len(pairs.Factors) / 2
	current := -1 // the pair that a and b hold
	var a, b []float64
	return func(i int) []float64 {
		if sample := i / (k + 2); sample != current {
			pair := pairs.Points(sample, 1)[0]
			current, a, b = sample, pair[:k], pair[k:]
		}
		switch i % (k + 2) {
		case 0:
			return a
		case 1:
			return b
		}
		j := i%(k+2) - 2
		ab := slices.Clone(a)
		ab[j] = b[j]
		return ab
	}
}

// sobolTerms hold each sample's term in the expectations: of f, of f², and of the numerator of each index.
type sobolTerms struct {
	firstMoment, secondMoment []float64
	numerators                [][]float64 // of first and then total, factor after factor
}

// newSobolTerms takes samples that each hold f(A), f(B) and then every f(AB).
// It subtracts the mean of f, which reduces the variance of the estimates.
func newSobolTerms(samples [][]float64, mean float64) *sobolTerms {
	t := &sobolTerms{numerators: make([][]float64, 2*(len(samples[0])-2))}
	for _, sample := range samples {
		fA := sample[0] - mean
		fB := sample[1] - mean
		t.firstMoment = append(t.firstMoment, (fA+fB)/2)
		t.secondMoment = append(t.secondMoment, (fA*fA+fB*fB)/2)
		for j, fAB := range sample[2:] {
			change := fAB - sample[0]
			t.numerators[2*j] = append(t.numerators[2*j], fB*change)
			t.numerators[2*j+1] = append(t.numerators[2*j+1], change*change/2)
		}
	}
	return t
}

// subtractChance takes from the squares what Monte Carlo error adds to them, given the splitHalfError at the same points.
func (t *sobolTerms) subtractChance(errors [][]float64) {
	chance := newSobolTerms(errors, 0)
	floats.Sub(t.secondMoment, chance.secondMoment)
	for total := 1; total < len(t.numerators); total += 2 {
		floats.Sub(t.numerators[total], chance.numerators[total])
	}
}

// indices is a statistic.
func (t *sobolTerms) indices(weights []float64) (indices []float64) {
	expectation := func(terms []float64) float64 { return floats.Dot(weights, terms) / float64(len(terms)) }
	variance := expectation(t.secondMoment) - math.Pow(expectation(t.firstMoment), 2)
	for _, terms := range t.numerators {
		indices = append(indices, expectation(terms)/variance)
	}
	return indices
}
