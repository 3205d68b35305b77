package optimize

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// CMAES is the local search: the covariance matrix adaptation evolution strategy (Hansen 2016, "The CMA Evolution
// Strategy: A Tutorial"). Each generation is drawn from a normal distribution, which then moves toward the better half
// and learns the shape of the valley from it. The first has the mean start, and the given covariance.
// It also reports whether it converged within its limit of generations.
func (p *Problem) CMAES(start Point, covariance *mat.SymDense) (best Point, converged bool, err error) {
	n := len(start.X)
	maxGenerations := 300 + 150*n
	restartEvery := 10 + 3*n // stalled generations
	maxStalled := 6 * restartEvery

	s := newCMAState(start.X, covariance)
	best = start
	stalled := 0 // generations since best improved by more than the tolerance
	for range maxGenerations {
		xs := make([][]float64, s.populationSize)
		for i := range xs {
			xs[i] = s.draw(p.Random)
		}
		points, err := p.EvaluatePoints(xs)
		if err != nil {
			return best, false, err
		}
		Sort(points)
		improved := points[0].Compare(best.Score) < 0
		if improved && !p.withinTolerance(points[0].Score, best.Score) {
			stalled = 0
		} else {
			stalled++
		}
		if improved {
			best = points[0]
		}

		flat := p.withinTolerance(points[0].Score, points[s.populationSize/4].Score) // the best quarter score the same
		atBest := p.withinTolerance(points[0].Score, best.Score)
		if flat && atBest && stalled >= 3 || stalled >= maxStalled {
			return best, true, nil
		}
		restartDue := stalled > 0 && stalled%restartEvery == 0
		if flat && !atBest || restartDue {
			// The best point may lie in a dip too narrow for the distribution to hit. Go back to it with smaller steps.
			copy(s.mean, best.X)
			s.sigma /= 4
			continue
		}
		if !s.update(points) {
			return best, true, nil
		}
	}
	return best, false, nil
}

// cmaState is the search distribution of CMA-ES: x = m + σ L z, where z is standard normal and L Lᵀ = C.
// The symbols are those of Hansen's tutorial.
type cmaState struct {
	populationSize int       // λ
	weights        []float64 // wᵢ ∝ ln((λ + 1) / 2i) for the better half, with sum 1
	muEff          float64   // μ_eff = 1 / Σ wᵢ², the effective number of parents

	mean       []float64     // m
	sigma      float64       // σ, the step size
	covariance *mat.SymDense // C
	cholesky   mat.TriDense  // L
	path       []float64     // p_σ, the evolution path: a fading sum of the mean's moves, in units of z
}

func newCMAState(mean []float64, covariance *mat.SymDense) *cmaState {
	n := len(mean)
	s := &cmaState{
		populationSize: 32 * (1 + n/4),
		mean:           slices.Clone(mean),
		sigma:          1,
		covariance:     mat.NewSymDense(n, nil),
		path:           make([]float64, n),
	}
	for i := range s.populationSize / 2 {
		s.weights = append(s.weights, math.Log(float64(s.populationSize+1)/2/float64(i+1)))
	}
	floats.Scale(1/floats.Sum(s.weights), s.weights)
	s.muEff = 1 / floats.Dot(s.weights, s.weights)
	s.covariance.CopySym(covariance)
	// Enlarge the diagonal until the covariance is positive definite.
	for ridge := 1e-12; !s.factorize() && ridge < 1e3; ridge *= 100 {
		for k := range n {
			s.covariance.SetSym(k, k, math.Abs(s.covariance.At(k, k))*(1+ridge)+ridge*1e-12)
		}
	}
	return s
}

// factorize computes L, and reports whether C is positive definite.
func (s *cmaState) factorize() bool {
	var cholesky mat.Cholesky
	if !cholesky.Factorize(s.covariance) {
		return false
	}
	cholesky.LTo(&s.cholesky)
	return true
}

// draw returns a point of the distribution, clamped to the unit cube.
func (s *cmaState) draw(random *rand.Rand) []float64 {
	x := slices.Clone(s.mean)
	z := make([]float64, len(s.mean))
	for i := range x {
		z[i] = random.NormFloat64()
		for j := range i + 1 {
			x[i] += s.sigma * s.cholesky.At(i, j) * z[j]
		}
		x[i] = clamp(x[i])
	}
	return x
}

// update adapts the distribution to a generation that is sorted best first. With yᵢ = (xᵢ − m) / σ,
//
//	m ← m + σ Σ wᵢ yᵢ
//	C ← (1 − c_μ) C + c_μ Σ wᵢ yᵢ yᵢᵀ
//
// This is the rank-μ update alone, without the tutorial's rank-one update.
// It reports false if the distribution has collapsed, so that the search is over.
func (s *cmaState) update(sorted []Point) bool {
	const minSD, maxSD = 1e-11, 0.5 // along the axis with the greatest variance
	n := float64(len(s.mean))
	cMu := min(0.7, 2*(s.muEff-2+1/s.muEff)/((n+2)*(n+2)+s.muEff)) // the learning rate of C
	move, y := make([]float64, len(s.mean)), make([]float64, len(s.mean))
	s.covariance.ScaleSym(1-cMu, s.covariance)
	for i, weight := range s.weights {
		floats.Scale(1/s.sigma, floats.SubTo(y, sorted[i].X, s.mean))
		floats.AddScaled(move, weight, y)
		s.covariance.SymRankOne(s.covariance, cMu*weight, mat.NewVecDense(len(y), y))
	}
	floats.AddScaled(s.mean, s.sigma, move)
	s.adaptStepSize(move)

	maxVariance := 0.0
	for k := range s.mean {
		maxVariance = max(maxVariance, s.covariance.At(k, k))
	}
	// A coordinate that rests on a bound has no variance. Keep C positive definite, so that the others can go on.
	for k := range s.mean {
		s.covariance.SetSym(k, k, s.covariance.At(k, k)*(1+1e-13)+1e-20*maxVariance)
	}
	s.sigma = min(s.sigma, maxSD/math.Sqrt(maxVariance))
	return s.sigma*math.Sqrt(maxVariance) > minSD && s.factorize()
}

// adaptStepSize is cumulative step-size adaptation: σ grows, by a factor of at most e, if the evolution
// path is longer than random moves would make it, and shrinks if it is shorter. It overwrites move = Σ wᵢ yᵢ.
//
//	p_σ ← (1 − c_σ) p_σ + √(c_σ (2 − c_σ) μ_eff) L⁻¹ move
//	σ   ← σ exp(c_σ / d_σ × (‖p_σ‖ / E‖z‖ − 1))
func (s *cmaState) adaptStepSize(move []float64) {
	for i := range move { // forward substitution
		for j := range i {
			move[i] -= s.cholesky.At(i, j) * move[j]
		}
		move[i] /= s.cholesky.At(i, i)
	}
	n := float64(len(s.mean))
	cSigma := (s.muEff + 2) / (n + s.muEff + 5) // the learning rate of the path
	floats.Scale(1-cSigma, s.path)
	floats.AddScaled(s.path, math.Sqrt(cSigma*(2-cSigma)*s.muEff), move)
	expectedNorm := math.Sqrt(n) * (1 - 1/(4*n) + 1/(21*n*n))
	damping := 1 + cSigma + 2*max(0, math.Sqrt((s.muEff-1)/(n+1))-1) // d_σ
	s.sigma *= math.Exp(min(cSigma/damping*(floats.Norm(s.path, 2)/expectedNorm-1), 1))
}
