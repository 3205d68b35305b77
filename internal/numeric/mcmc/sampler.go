package mcmc

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// Chains is the number of chains.
	Chains = 32
	// MaxRhat is the greatest R-hat at which the chains count as converged.
	MaxRhat = 1.01
)

// Sampler samples a density on all of ℝⁿ. It serves for one call of Sample.
type Sampler struct {
	// LogDensity returns the log of the density at each point, up to a constant. It is −Inf outside the support.
	LogDensity func(points [][]float64) ([]float64, error)
	// Quantities maps each point to the values that are reported, and on which convergence is judged.
	Quantities    func(points [][]float64) [][]float64
	Random        *rand.Rand
	MinESS        float64 // the effective sample size that every quantity must reach
	MaxIterations int     // of each chain, warm-up included
	Modes         int     // how many modes the density is known to have

	points       [][]float64 // where each chain is
	logDensities []float64   // at those points
}

// Sample is the draws of the last round, with their diagnostics.
type Sample struct {
	Draws      [][]float64 // the quantities of each draw: all of the first chain's, then the next's
	Rhat, ESS  []float64   // of each quantity
	Converged  bool
	Iterations int // of each chain, in all rounds
}

// Sample runs the chains until they converge or reach MaxIterations.
// The initial points should be overdispersed, and some must lie in the support of the density.
func (s *Sampler) Sample(initial [][]float64) (*Sample, error) {
	const (
		firstLength  = 32 // iterations in the first round
		warmUpRounds = 2  // are not diagnosed, unless the iterations are running out
		resetRounds  = 3  // end by resetting the outlier chains
	)
	if err := s.start(initial); err != nil {
		return nil, err
	}
	sample := &Sample{}
	p := newProposal(initial, 0.5, true, s.Random)
	clustered := s.Modes > 1
	length := firstLength
	for number := 0; ; number++ {
		r := &round{proposal: p, thinning: 1, maxKept: 2 * max(1024, int(s.MinESS)/16)}
		finished, err := s.runRound(sample, r, length, number < warmUpRounds)
		if err != nil {
			return nil, err
		}
		if finished {
			return sample, nil
		}
		length = 2 * r.length
		if number < resetRounds {
			s.resetOutliers()
		}
		// A single Student-t proposal is enough for a unimodal posterior. If few of its moves are
		// accepted, or a round after the warm-up fails, the posterior has several modes or is curved.
		poorFit := number > 0 && r.accepted < 0.4*r.proposed
		clustered = clustered || poorFit || number >= warmUpRounds
		// The more often independence moves are accepted, the more of them are made.
		share := min(max(3*r.accepted/(r.proposed+1), 0.1), 0.95)
		p = newProposal(r.archive(), share, clustered, s.Random)
	}
}

// start puts the chains at the initial points that are in the support, or all at one point if none is.
func (s *Sampler) start(initial [][]float64) error {
	logDensities, err := s.LogDensity(initial)
	if err != nil {
		return err
	}
	for i := 0; len(s.points) < Chains; i = (i + 1) % len(initial) {
		if !math.IsInf(logDensities[i], -1) || i == floats.MaxIdx(logDensities) {
			s.points = append(s.points, initial[i])
			s.logDensities = append(s.logDensities, logDensities[i])
		}
	}
	return nil
}

// runRound runs a round of the given length, and extends it while that is likely to be quicker than a new round with a better proposal.
// It reports whether sampling is finished, because the chains have converged or the iterations are used up.
func (s *Sampler) runRound(sample *Sample, r *round, length int, warmUp bool) (finished bool, err error) {
	const (
		maxShortfall = 12 // a round that would have to be this many times as long is given up
		maxGrowth    = 16 // and so is one that has grown to this many times its planned length
		minExtension = 16 // iterations
	)
	for iterations := length; iterations > 0; {
		if err := s.advance(r, iterations); err != nil {
			return false, err
		}
		sample.Iterations += iterations
		left := s.MaxIterations - sample.Iterations
		roomForNextRound := left >= 2*r.length
		if warmUp && left >= 2*length {
			break
		}
		shortfall := s.diagnose(sample, r)
		if sample.Converged || left < minExtension*r.thinning {
			return true, nil
		}
		unpromising := !(shortfall < maxShortfall) || r.length > maxGrowth*length
		if unpromising && roomForNextRound {
			break
		}
		// Aim 10% beyond the estimated need.
		iterations = int(min(float64(r.length)*(1.1*shortfall-1)+minExtension, float64(left)))
	}
	return false, nil
}

// advance makes some Metropolis-Hastings iterations of every chain.
func (s *Sampler) advance(r *round, iterations int) error {
	candidates := make([][]float64, Chains)
	logHastings := make([]float64, Chains) // ln(q(x | y) / q(y | x))
	independent := make([]bool, Chains)    // whether the move is an independence move
	for range iterations {
		for c, from := range s.points {
			independent[c] = s.Random.Float64() < r.proposal.independenceShare
			if independent[c] {
				candidates[c], logHastings[c] = r.proposal.independenceMove(from, s.Random)
				r.proposed++
			} else {
				candidates[c] = r.proposal.differentialMove(from, s.Random)
				logHastings[c] = 0
			}
		}
		logDensities, err := s.LogDensity(candidates)
		if err != nil {
			return err
		}
		for c, logDensity := range logDensities {
			logUniform := -s.Random.ExpFloat64()
			if logDensity-s.logDensities[c]+logHastings[c] > logUniform {
				s.points[c] = candidates[c]
				s.logDensities[c] = logDensity
				if independent[c] {
					r.accepted++
				}
			}
		}
		r.record(s.points)
	}
	return nil
}

// resetOutliers moves each chain that is stuck where the density is negligible to the position of another chain.
// The threshold falls with the dimension, as the log density of a typical draw does.
func (s *Sampler) resetOutliers() {
	threshold := slices.Max(s.logDensities) - 20 - 2*float64(len(s.points[0]))
	for c := range s.points {
		for s.logDensities[c] < threshold {
			other := s.Random.IntN(Chains)
			s.points[c] = s.points[other]
			s.logDensities[c] = s.logDensities[other]
		}
	}
}

// diagnose fills in a sample from a round. It returns about how many times as long the round must be to converge,
// given that the ESS grows in proportion to the length, and R-hat − 1 falls in inverse proportion.
func (s *Sampler) diagnose(sample *Sample, r *round) (shortfall float64) {
	points := make([][]float64, 0, Chains*len(r.kept[0]))
	for _, chain := range r.kept {
		points = append(points, chain[len(chain)%2:]...) // Diagnose needs an even length
	}
	*sample = Sample{Draws: s.Quantities(points), Converged: true, Iterations: sample.Iterations}
	for k := range sample.Draws[0] {
		rhat, ess := Diagnose(Column(sample.Draws, k), Chains)
		sample.Rhat = append(sample.Rhat, rhat)
		sample.ESS = append(sample.ESS, ess)
		sample.Converged = sample.Converged && rhat <= MaxRhat && ess >= s.MinESS
		shortfall = max(shortfall, s.MinESS/ess, 1.2*(rhat-1)/(MaxRhat-1))
		if math.IsNaN(shortfall) { // the chains have not moved
			shortfall = math.MaxFloat32
		}
	}
	return shortfall
}

// Column returns quantity k of every draw.
func Column(draws [][]float64, k int) []float64 {
	column := make([]float64, len(draws))
	for i, draw := range draws {
		column[i] = draw[k]
	}
	return column
}

// A round is a stretch of iterations with one proposal.
type round struct {
	proposal *proposal
	length   int                 // iterations so far
	thinning int                 // the interval between the iterations that are kept
	maxKept  int                 // draws of each chain, at which the thinning doubles
	kept     [Chains][][]float64 // the draws of each chain

	proposed, accepted float64 // counts of independence moves
}

// record counts an iteration, and keeps the chains' points unless thinning drops them.
func (r *round) record(points [][]float64) {
	r.length++
	if r.length%r.thinning != 0 {
		return
	}
	for c := range r.kept {
		r.kept[c] = append(r.kept[c], points[c])
	}
	if len(r.kept[0]) < r.maxKept {
		return
	}
	r.thinning *= 2
	for c, chain := range r.kept {
		for i := range r.maxKept / 2 {
			chain[i] = chain[2*i+1]
		}
		r.kept[c] = chain[:r.maxKept/2]
	}
}

// archive returns evenly spaced draws from the second half of each chain, to fit the next proposal to.
func (r *round) archive() (points [][]float64) {
	const maxPerChain = 256
	for _, chain := range r.kept {
		for i := len(chain) / 2; i < len(chain); i += 1 + len(chain)/2/maxPerChain {
			points = append(points, chain[i])
		}
	}
	return points
}
