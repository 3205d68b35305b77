package mcmc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/kermack/kermack/internal/numeric/stats"
)

// Diagnose gives the rank-normalised split R-hat and the bulk effective sample size of
// one quantity (Vehtari et al. 2021). draws has chain after chain, each of even length.
func Diagnose(draws []float64, chains int) (rhat, ess float64) {
	order := stats.Order(draws)
	bulk := split(stats.InOrder(draws, order), chains)

	// The distances from the median come in order by merging those below it with those above.
	below, above := (len(order)-1)/2, (len(order)+1)/2
	median, distances, byDistance := (draws[order[below]]+draws[order[len(order)/2]])/2, make([]float64, len(draws)), make([]int32, 0, len(draws))
	for i, x := range draws {
		distances[i] = math.Abs(x - median)
	}
	for below >= 0 || above < len(order) {
		if above == len(order) || below >= 0 && distances[order[below]] <= distances[order[above]] {
			byDistance, below = append(byDistance, order[below]), below-1
		} else {
			byDistance, above = append(byDistance, order[above]), above+1
		}
	}
	return max(bulk.rhat(), split(stats.InOrder(distances, byDistance), chains).rhat()), bulk.ess()
}

// halves are the half chains of a quantity's normal scores, each less its own mean.
type halves struct {
	centred       [][]float64
	within, total float64 // variance
}

// split turns ranks into their scores.
func split(scores []float64, chains int) (h halves) {
	for i, rank := range scores {
		scores[i] = mathext.NormalQuantile((rank - 3./8) / (float64(len(scores)) + 1./4))
	}
	var means []float64
	length := len(scores) / chains / 2
	for half := range slices.Chunk(scores, length) {
		mean, variance := stat.MeanVariance(half, nil)
		floats.AddConst(-mean, half)
		h.centred, h.within, means = append(h.centred, half), h.within+variance/float64(2*chains), append(means, mean)
	}
	h.total = h.within*float64(length-1)/float64(length) + stat.Variance(means, nil)
	return h
}

func (h halves) rhat() float64 { return math.Sqrt(h.total / h.within) }

// ess adds up the autocorrelations in pairs, for as long as these are positive, and never lets them rise (Geyer 1992).
func (h halves) ess() float64 {
	length := len(h.centred[0])
	all := float64(length * len(h.centred))
	correlation := func(lag int) float64 {
		covariance := 0.0
		for _, half := range h.centred {
			covariance += floats.Dot(half[lag:], half[:length-lag]) / all
		}
		return 1 - (h.within-covariance)/h.total
	}
	time, last := -1.0, math.Inf(1)
	for lag, even := 0, 1.0; lag+3 < length; lag, even = lag+2, correlation(lag+2) {
		pair := even + correlation(lag+1)
		if !(pair > 0) {
			time += max(even, 0)
			break
		}
		last = min(last, pair)
		time += 2 * last
	}
	return all / max(time, 1/math.Log10(all))
}
