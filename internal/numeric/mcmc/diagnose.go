package mcmc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/numeric/stats"
)

// Diagnose returns the rank-normalised split R-hat and the bulk effective sample size of one quantity
// (Vehtari et al. 2021). draws has chain after chain, all of the same even length.
//
// R-hat is the greater of two: that of the draws, which finds chains with different locations,
// and that of the folded draws, which finds chains with different scales.
func Diagnose(draws []float64, chains int) (rhat, ess float64) {
	order := stats.Argsort(draws)
	bulk := newSplitChains(stats.RanksFromOrder(draws, order), chains)
	folded := newSplitChains(foldedRanks(draws, order), chains)
	return max(bulk.rhat(), folded.rhat()), bulk.ess()
}

// foldedRanks ranks the distances of the draws from their median, given the order that sorts the draws.
func foldedRanks(draws []float64, order []int32) []float64 {
	n := len(draws)
	median := (draws[order[(n-1)/2]] + draws[order[n/2]]) / 2
	distances := make([]float64, n)
	for i, x := range draws {
		distances[i] = math.Abs(x - median)
	}
	// Merging the draws below the median with those above it saves a second sort.
	byDistance := make([]int32, 0, n)
	below, above := (n-1)/2, (n+1)/2
	for below >= 0 || above < n {
		if above == n || below >= 0 && distances[order[below]] <= distances[order[above]] {
			byDistance = append(byDistance, order[below])
			below--
		} else {
			byDistance = append(byDistance, order[above])
			above++
		}
	}
	return stats.RanksFromOrder(distances, byDistance)
}

// splitChains holds the normal scores of a quantity, with each chain cut into two halves of N draws.
type splitChains struct {
	halves [][]float64 // each less its own mean
	within float64     // W, the mean of the variances within the halves
	total  float64     // var⁺ = W (N − 1) / N + the variance between their means
}

// newSplitChains overwrites each of the S ranks r with its normal score, Φ⁻¹((r − 3/8) / (S + 1/4)), and splits the chains.
func newSplitChains(ranks []float64, chains int) (s splitChains) {
	scores := ranks
	for i, rank := range ranks {
		scores[i] = mathext.NormalQuantile((rank - 3./8) / (float64(len(ranks)) + 1./4))
	}
	var means []float64
	length := len(scores) / chains / 2
	for half := range slices.Chunk(scores, length) {
		mean, variance := stat.MeanVariance(half, nil)
		floats.AddConst(-mean, half)
		s.halves = append(s.halves, half)
		s.within += variance / float64(2*chains)
		means = append(means, mean)
	}
	s.total = s.within*float64(length-1)/float64(length) + stat.Variance(means, nil)
	return s
}

// rhat returns √(var⁺ / W).
func (s splitChains) rhat() float64 { return math.Sqrt(s.total / s.within) }

// ess returns S / τ, where τ = −1 + 2 Σ ρₜ is the integrated autocorrelation time. The sum is Geyer's (1992) initial
// monotone sequence: it takes the autocorrelations ρₜ in pairs, stops at a pair that is not positive, and lets no pair exceed the last.
func (s splitChains) ess() float64 {
	length := len(s.halves[0])
	draws := float64(length * len(s.halves))
	autocorrelation := func(lag int) float64 {
		covariance := 0.0
		for _, half := range s.halves {
			covariance += floats.Dot(half[lag:], half[:length-lag]) / draws
		}
		return 1 - (s.within-covariance)/s.total
	}
	tau := -1.0
	lastPair := math.Inf(1)
	even := 1.0 // the autocorrelation at lag
	for lag := 0; lag+3 < length; lag += 2 {
		pair := even + autocorrelation(lag+1)
		if !(pair > 0) {
			tau += max(even, 0)
			break
		}
		lastPair = min(lastPair, pair)
		tau += 2 * lastPair
		even = autocorrelation(lag + 2)
	}
	return draws / max(tau, 1/math.Log10(draws)) // at most S log₁₀ S
}
