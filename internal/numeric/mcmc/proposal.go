package mcmc

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A proposal makes the candidates of one round. It is fitted to earlier draws, and does not change.
type proposal struct {
	archive           [][]float64 // the earlier draws
	mixture           mixture     // fitted to the archive; nil if that is too small or degenerate
	independenceShare float64     // the probability of an independence move
}

// newProposal fits a proposal to an archive. Clustering takes time, so the mixture has a single component unless clustered is set.
func newProposal(archive [][]float64, independenceShare float64, clustered bool, random *rand.Rand) *proposal {
	const (
		maxClusters        = 8
		pointsPerDimension = 50 // that a cluster needs on average, to estimate its covariance
	)
	clusters := 0
	if clustered {
		clusters = min(maxClusters, len(archive)/(pointsPerDimension*len(archive[0])))
	}
	p := &proposal{archive: archive, mixture: newMixture(archive, clusters, random)}
	if p.mixture != nil {
		p.independenceShare = independenceShare
	}
	return p
}

// independenceMove draws a candidate from the mixture q. It also returns the log of the Hastings ratio, q(from) / q(to).
func (p *proposal) independenceMove(from []float64, random *rand.Rand) (to []float64, logHastings float64) {
	to = p.mixture.draw(random)
	return to, math.Log(p.mixture.density(from) / p.mixture.density(to))
}

// differentialMove returns from + γ (a − b), for two random points of the archive: the move of
// differential evolution MCMC (ter Braak and Vrugt 2008). It is symmetric, so its Hastings ratio is 1.
func (p *proposal) differentialMove(from []float64, random *rand.Rand) []float64 {
	a, b := p.archive[random.IntN(len(p.archive))], p.archive[random.IntN(len(p.archive))]
	to := slices.Clone(from)
	gamma := 2.38 / math.Sqrt(2*float64(len(from))) // the best scale for a normal density
	choice := random.Float64()
	switch {
	case choice < 0.1: // the whole difference can lead from one mode to another
		gamma = 1
	case choice < 0.2: // one coordinate alone, with noise in case the archive does not vary in it
		k := random.IntN(len(to))
		to[k] += (a[k]-b[k])*random.Float64() + 1e-9*random.NormFloat64()
		return to
	case choice < 0.6: // a shorter step can follow a curved ridge
		gamma *= math.Exp(-3 * random.Float64())
	}
	for k := range to {
		to[k] += gamma * (a[k] - b[k])
	}
	return to
}
