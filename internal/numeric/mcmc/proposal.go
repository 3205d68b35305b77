package mcmc

import (
	"math"
	"math/rand/v2"
	"slices"
)

const mostClusters = 8

// A proposal is learnt from earlier draws and then kept fixed, so that each chain
// is a Markov chain, and independent of the others. It has two kinds of move.
type proposal struct {
	archive   [][]float64
	mixture   mixture
	jumpShare float64
}

// newProposal looks for clusters only if asked to, for they cost time.
func newProposal(archive [][]float64, jumpShare float64, clustered bool, random *rand.Rand) *proposal {
	clusters := 0
	if clustered {
		clusters = min(mostClusters, len(archive)/(50*len(archive[0])))
	}
	p := &proposal{archive: archive, mixture: newMixture(archive, clusters, random)}
	if p.mixture != nil {
		p.jumpShare = jumpShare
	}
	return p
}

// jump draws a new point afresh. It also gives the log of the ratio of the chances to propose the way back and the way there.
func (p *proposal) jump(from []float64, random *rand.Rand) (to []float64, logRatio float64) {
	to = p.mixture.draw(random)
	return to, math.Log(p.mixture.density(from) / p.mixture.density(to))
}

// step moves by a part of the difference between two points of the archive (ter Braak and
// Vrugt 2008). The whole difference leads from one mode to another, and a small part round a bend.
func (p *proposal) step(from []float64, random *rand.Rand) []float64 {
	a, b := p.archive[random.IntN(len(p.archive))], p.archive[random.IntN(len(p.archive))]
	part, to := 2.38/math.Sqrt(2*float64(len(from))), slices.Clone(from)
	switch choice := random.Float64(); {
	case choice < 0.1:
		part = 1
	case choice < 0.2:
		k := random.IntN(len(to))
		to[k] += (a[k]-b[k])*random.Float64() + 1e-9*random.NormFloat64()
		return to
	case choice < 0.6:
		part *= math.Exp(-3 * random.Float64())
	}
	for k := range to {
		to[k] += part * (a[k] - b[k])
	}
	return to
}
