package mcmc

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// degreesOfFreedom is ν of each Student-t. It must be even, for studentT.draw.
const degreesOfFreedom = 6

// A studentT is one component of a mixture: a multivariate Student-t distribution in n dimensions, with density proportional to
//
//	(1 + ‖z‖² / ν)^(−(ν + n) / 2) / det L,  z = L⁻¹ (x − mean)
type studentT struct {
	mean     []float64
	cholesky [][]float64 // the rows of L, the lower Cholesky factor of the scale matrix
	logDet   float64     // ln det L
	weight   float64     // in the mixture; the weights need not sum to 1
	peak     float64     // weight / det L, times the det L of the mixture's first component to keep it in range
	z        []float64   // scratch space
}

// newStudentT takes its mean and scale matrix from the mean and covariance of some points.
// It returns nil if they are too few, or do not span the space.
func newStudentT(points [][]float64, weight float64) *studentT {
	const minPointsPerDimension = 4
	if len(points) < 2 || len(points) < minPointsPerDimension*len(points[0]) {
		return nil
	}
	n := len(points[0])
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, mat.NewDense(len(points), n, slices.Concat(points...)), nil)
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&covariance) {
		return nil
	}
	var lower mat.TriDense
	cholesky.LTo(&lower)
	c := &studentT{mean: centroid(points), logDet: cholesky.LogDet() / 2, weight: weight, peak: weight, z: make([]float64, n)}
	for i := range n {
		c.cholesky = append(c.cholesky, mat.Row(nil, i, &lower)[:i+1])
	}
	return c
}

// whiten returns z = L⁻¹ (x − mean), and ‖z‖², the squared Mahalanobis distance. The next call of whiten or draw overwrites z.
func (c *studentT) whiten(x []float64) (z []float64, squaredNorm float64) {
	for i, row := range c.cholesky {
		rest := x[i] - c.mean[i]
		for j, z := range c.z[:i] {
			rest -= row[j] * z
		}
		c.z[i] = rest / row[i]
		squaredNorm += c.z[i] * c.z[i]
	}
	return c.z, squaredNorm
}

// draw returns mean + L z √(ν / χ²), for a standard normal z and a χ² with ν degrees of freedom.
func (c *studentT) draw(random *rand.Rand) []float64 {
	chiSquare := 0.0
	for range degreesOfFreedom / 2 { // twice an exponential is χ² with 2 degrees of freedom
		chiSquare += 2 * random.ExpFloat64()
	}
	x := slices.Clone(c.mean)
	for i, row := range c.cholesky {
		c.z[i] = random.NormFloat64() * math.Sqrt(degreesOfFreedom/chiSquare)
		for j, entry := range row {
			x[i] += entry * c.z[j]
		}
	}
	return x
}

// A mixture approximates the density of some points. Its first component is fitted to
// all of them. Each other one is fitted to a cluster, to cover a mode or part of a curved ridge.
type mixture []*studentT

// newMixture fits a mixture with up to the given number of clusters. It returns nil where newStudentT does.
func newMixture(points [][]float64, clusters int, random *rand.Rand) mixture {
	const (
		overallWeight = 0.15 // of the first component; that of a cluster is its fraction of the points
		maxLogPeak    = 600  // a narrower cluster could overflow the density
	)
	overall := newStudentT(points, overallWeight)
	if overall == nil {
		return nil
	}
	m := mixture{overall}
	if clusters < 2 {
		return m
	}
	whitened := make([][]float64, len(points)) // so that the clusters do not depend on the units of the axes
	for i, x := range points {
		z, _ := overall.whiten(x)
		whitened[i] = slices.Clone(z)
	}
	for _, members := range kMeans(whitened, clusters, random) {
		var cluster [][]float64
		for _, i := range members {
			cluster = append(cluster, points[i])
		}
		c := newStudentT(cluster, float64(len(cluster))/float64(len(points)))
		if c != nil && overall.logDet-c.logDet < maxLogPeak {
			c.peak = c.weight * math.Exp(overall.logDet-c.logDet)
			m = append(m, c)
		}
	}
	return m
}

// draw picks a component by its weight, and draws from it.
func (m mixture) draw(random *rand.Rand) []float64 {
	total := 0.0
	for _, c := range m {
		total += c.weight
	}
	rest := total * random.Float64()
	for _, c := range m[1:] {
		rest -= c.weight
		if rest < 0 {
			return c.draw(random)
		}
	}
	return m[0].draw(random)
}

// density returns the density at x, up to a constant factor.
func (m mixture) density(x []float64) (sum float64) {
	for _, c := range m {
		_, squaredNorm := c.whiten(x)
		// The term is peak × base^(ν + n), by repeated squaring.
		term := c.peak
		base := math.Sqrt(degreesOfFreedom / (degreesOfFreedom + squaredNorm))
		for exponent := degreesOfFreedom + len(x); exponent > 0; exponent /= 2 {
			if exponent%2 == 1 {
				term *= base
			}
			base *= base
		}
		sum += term
	}
	return sum
}
