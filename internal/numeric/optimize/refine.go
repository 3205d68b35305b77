package optimize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Refine is the local search: an evolution strategy that learns the shape of the valley
// (CMA-ES, as in Hansen 2016, "The CMA Evolution Strategy: A Tutorial"). The covariance says
// where to look at first. It also reports whether it settled before its limit of rounds.
func (p *Problem) Refine(start Point, covariance *mat.SymDense) (best Point, settled bool, err error) {
	s, best := newStrategy(start.X, covariance), start
	for round, idle := 0, 0; round < 300+150*len(start.X); round++ {
		places := make([][]float64, s.size)
		for i := range places {
			places[i] = s.draw(p)
		}
		points, err := p.Score(places)
		if err != nil {
			return best, false, err
		}
		Sort(points)
		if points[0].Compare(best.Score) < 0 && !p.alike(points[0].Score, best.Score) {
			idle = 0
		} else {
			idle++
		}
		if points[0].Compare(best.Score) < 0 {
			best = points[0]
		}
		switch flat, patience := p.alike(points[0].Score, points[s.size/4].Score), 10+3*len(start.X); {
		case flat && p.alike(points[0].Score, best.Score) && idle >= 3, idle >= 6*patience:
			return best, true, nil
		case flat && !p.alike(points[0].Score, best.Score), idle > 0 && idle%patience == 0: // it has lost sight of a narrow notch
			copy(s.mean, best.X)
			s.step /= 4
		case !s.learn(points):
			return best, true, nil
		}
	}
	return best, false, nil
}

// A strategy is a normal distribution: mean + step × L z, where L Lᵀ is the covariance.
type strategy struct {
	size       int       // of a generation
	weights    []float64 // of its better part
	effective  float64   // number of those
	mean       []float64
	step       float64
	covariance *mat.SymDense
	lower      mat.TriDense
	path       []float64 // of the mean's recent moves, in units of z
}

func newStrategy(mean []float64, covariance *mat.SymDense) *strategy {
	n := len(mean)
	s := &strategy{size: 32 * (1 + n/4), mean: slices.Clone(mean), step: 1, covariance: mat.NewSymDense(n, nil), path: make([]float64, n)}
	for i := range s.size / 2 {
		s.weights = append(s.weights, math.Log(float64(s.size+1)/2/float64(i+1)))
	}
	floats.Scale(1/floats.Sum(s.weights), s.weights)
	s.effective = 1 / floats.Dot(s.weights, s.weights)
	s.covariance.CopySym(covariance)
	for ridge := 1e-12; !s.factor() && ridge < 1e3; ridge *= 100 {
		for k := range n {
			s.covariance.SetSym(k, k, math.Abs(s.covariance.At(k, k))*(1+ridge)+ridge*1e-12)
		}
	}
	return s
}

func (s *strategy) factor() bool {
	var cholesky mat.Cholesky
	if !cholesky.Factorize(s.covariance) {
		return false
	}
	cholesky.LTo(&s.lower)
	return true
}

func (s *strategy) draw(p *Problem) []float64 {
	x, z := slices.Clone(s.mean), make([]float64, len(s.mean))
	for i := range x {
		z[i] = p.Random.NormFloat64()
		for j := range i + 1 {
			x[i] += s.step * s.lower.At(i, j) * z[j]
		}
		x[i] = clamp(x[i])
	}
	return x
}

// learn moves the distribution toward the best points. It reports whether there is still room to search.
func (s *strategy) learn(sorted []Point) bool {
	n := float64(len(s.mean))
	rate := min(0.7, 2*(s.effective-2+1/s.effective)/((n+2)*(n+2)+s.effective))
	move, y := make([]float64, len(s.mean)), make([]float64, len(s.mean))
	s.covariance.ScaleSym(1-rate, s.covariance)
	for i, weight := range s.weights {
		floats.Scale(1/s.step, floats.SubTo(y, sorted[i].X, s.mean))
		floats.AddScaled(move, weight, y)
		s.covariance.SymRankOne(s.covariance, rate*weight, mat.NewVecDense(len(y), y))
	}
	floats.AddScaled(s.mean, s.step, move)
	for i := range move { // into units of z
		for j := range i {
			move[i] -= s.lower.At(i, j) * move[j]
		}
		move[i] /= s.lower.At(i, i)
	}
	memory := (s.effective + 2) / (n + s.effective + 5)
	floats.Scale(1-memory, s.path)
	floats.AddScaled(s.path, math.Sqrt(memory*(2-memory)*s.effective), move)
	expected := math.Sqrt(n) * (1 - 1/(4*n) + 1/(21*n*n))
	damping := 1 + memory + 2*max(0, math.Sqrt((s.effective-1)/(n+1))-1)
	s.step *= math.Exp(min(memory/damping*(floats.Norm(s.path, 2)/expected-1), 1))
	widest := 0.0
	for k := range s.mean {
		widest = max(widest, s.covariance.At(k, k))
	}
	for k := range s.mean { // an axis that has come to rest on a bound must not stop the others
		s.covariance.SetSym(k, k, s.covariance.At(k, k)*(1+1e-13)+1e-20*widest)
	}
	s.step = min(s.step, 0.5/math.Sqrt(widest))
	return s.step*math.Sqrt(widest) > 1e-11 && s.factor()
}
