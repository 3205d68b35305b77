// Package mcmc samples a density with many Metropolis chains in step, so that
// every iteration is one batch of evaluations.
package mcmc

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The number of chains, and the R-hat at which they agree.
const (
	Chains   = 32
	GoodRhat = 1.01
)

// Sampler samples a density on the whole of a real space.
type Sampler struct {
	LogDensity func(points [][]float64) ([]float64, error)
	// Quantities gives what is reported of points, and what the chains must agree on.
	Quantities    func(points [][]float64) [][]float64
	Random        *rand.Rand
	ESS           float64 // that every quantity must reach
	MaxIterations int     // of each chain
	Modes         int     // that are known

	points    [][]float64 // of each chain
	densities []float64
}

// Sample is the draws of the last round.
type Sample struct {
	Draws      [][]float64 // the quantities: all of the first chain's, then the next's
	Rhat, ESS  []float64   // of each quantity
	Converged  bool
	Iterations int // of each chain, in all rounds
}

// Sample starts from points that are spread wider than the density, of which some must be
// within it. It runs in rounds of growing length. Each learns its proposal from the one
// before, which is then dropped as warm-up. One that comes near its goal goes on until it is there.
func (s *Sampler) Sample(spread [][]float64) (*Sample, error) {
	if err := s.start(spread); err != nil {
		return nil, err
	}
	sample, p, clustered := &Sample{}, newProposal(spread, 0.5, true, s.Random), s.Modes > 1
	for number, length := 0, 32; ; number, length = number+1, 2*length {
		r := &round{proposal: p, thinning: 1, mostKept: 2 * max(1024, int(s.ESS)/16)}
		for more := length; more > 0; {
			if err := s.run(r, more); err != nil {
				return nil, err
			}
			sample.Iterations += more
			left := s.MaxIterations - sample.Iterations
			if number < 2 && left >= 2*length {
				break
			}
			shortfall := s.diagnose(sample, r)
			more = int(min(float64(r.length)*(1.1*shortfall-1)+16, float64(left)))
			if sample.Converged || left < 16*r.thinning {
				return sample, nil
			} else if !(shortfall < 12) && left >= 2*max(length, r.length) || r.length > 16*length && left >= 2*r.length {
				length = max(length, r.length)
				break
			}
		}
		if number < 3 {
			s.rescueStrays()
		}
		// One t serves a bell. Where it does not, there are modes or bends.
		clustered = clustered || number >= 2 || number > 0 && r.taken < 0.4*r.jumps
		p = newProposal(r.laterHalves(), min(max(3*r.taken/(r.jumps+1), 0.1), 0.95), clustered, s.Random)
	}
}

func (s *Sampler) start(spread [][]float64) error {
	densities, err := s.LogDensity(spread)
	if err != nil {
		return err
	}
	for i := 0; len(s.points) < Chains; i = (i + 1) % len(spread) {
		if !math.IsInf(densities[i], -1) || i == floats.MaxIdx(densities) {
			s.points, s.densities = append(s.points, spread[i]), append(s.densities, densities[i])
		}
	}
	return nil
}

// run moves every chain so many times.
func (s *Sampler) run(r *round, iterations int) error {
	proposed, logRatios, jumped := make([][]float64, Chains), make([]float64, Chains), make([]bool, Chains)
	for range iterations {
		for c, from := range s.points {
			jumped[c] = s.Random.Float64() < r.jumpShare
			if jumped[c] {
				proposed[c], logRatios[c] = r.jump(from, s.Random)
				r.jumps++
			} else {
				proposed[c], logRatios[c] = r.step(from, s.Random), 0
			}
		}
		densities, err := s.LogDensity(proposed)
		if err != nil {
			return err
		}
		for c, density := range densities {
			if density-s.densities[c]+logRatios[c] > -s.Random.ExpFloat64() {
				s.points[c], s.densities[c] = proposed[c], density
				if jumped[c] {
					r.taken++
				}
			}
		}
		r.keep(s.points)
	}
	return nil
}

// rescueStrays moves the chains that are caught where the density is negligible to where others are.
func (s *Sampler) rescueStrays() {
	floor := slices.Max(s.densities) - 20 - 2*float64(len(s.points[0]))
	for c := range s.points {
		for s.densities[c] < floor {
			other := s.Random.IntN(Chains)
			s.points[c], s.densities[c] = s.points[other], s.densities[other]
		}
	}
}

// diagnose fills in a sample, and returns about how many times as long the round must be.
func (s *Sampler) diagnose(sample *Sample, r *round) (shortfall float64) {
	points := make([][]float64, 0, Chains*len(r.kept[0]))
	for _, chain := range r.kept {
		points = append(points, chain[len(chain)%2:]...)
	}
	sample.Draws, sample.Rhat, sample.ESS, sample.Converged = s.Quantities(points), nil, nil, true
	for k := range sample.Draws[0] {
		rhat, ess := Diagnose(Column(sample.Draws, k), Chains)
		sample.Rhat, sample.ESS = append(sample.Rhat, rhat), append(sample.ESS, ess)
		sample.Converged = sample.Converged && rhat <= GoodRhat && ess >= s.ESS
		shortfall = max(shortfall, s.ESS/ess, 1.2*(rhat-1)/(GoodRhat-1))
		if math.IsNaN(shortfall) { // the chains have not moved
			shortfall = math.MaxFloat32
		}
	}
	return shortfall
}

// Column gives one quantity of every draw.
func Column(draws [][]float64, k int) []float64 {
	column := make([]float64, len(draws))
	for i, draw := range draws {
		column[i] = draw[k]
	}
	return column
}
