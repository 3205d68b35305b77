package mcmc

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const freedom = 6 // of Student's t

// A component is Student's t with the mean and covariance of some points.
type component struct {
	mean             []float64
	lower            [][]float64 // the rows of the covariance's Cholesky factor
	weight           float64     // its share of a mixture
	logWidth, height float64     // of its density; the height counts from the whole mixture's width
	z                []float64
}

// newComponent is nil if the points do not span the space.
func newComponent(points [][]float64, weight float64) *component {
	if len(points) < 2 || len(points) < 4*len(points[0]) {
		return nil
	}
	n := len(points[0])
	var covariance mat.SymDense
	var cholesky mat.Cholesky
	var lower mat.TriDense
	stat.CovarianceMatrix(&covariance, mat.NewDense(len(points), n, slices.Concat(points...)), nil)
	if !cholesky.Factorize(&covariance) {
		return nil
	}
	cholesky.LTo(&lower)
	c := &component{mean: meanOf(points), weight: weight, height: weight, logWidth: cholesky.LogDet() / 2, z: make([]float64, n)}
	for i := range n {
		c.lower = append(c.lower, mat.Row(nil, i, &lower)[:i+1])
	}
	return c
}

func meanOf(points [][]float64) []float64 {
	mean := make([]float64, len(points[0]))
	for _, x := range points {
		floats.AddScaled(mean, 1/float64(len(points)), x)
	}
	return mean
}

// whiten gives x in units of the component's spread. The next call overwrites it.
func (c *component) whiten(x []float64) (z []float64, square float64) {
	for i, row := range c.lower {
		rest := x[i] - c.mean[i]
		for j, z := range c.z[:i] {
			rest -= row[j] * z
		}
		c.z[i] = rest / row[i]
		square += c.z[i] * c.z[i]
	}
	return c.z, square
}

func (c *component) draw(random *rand.Rand) []float64 {
	chiSquare, x := 0.0, slices.Clone(c.mean)
	for range freedom / 2 {
		chiSquare += 2 * random.ExpFloat64()
	}
	for i, row := range c.lower {
		c.z[i] = random.NormFloat64() * math.Sqrt(freedom/chiSquare)
		for j, weight := range row {
			x[i] += weight * c.z[j]
		}
	}
	return x
}

// A mixture has a component for all of some points, and one for each of their clusters, which follow modes and bends.
type mixture []*component

// newMixture finds clusters by k-means. It is empty if the points do not span the space.
func newMixture(points [][]float64, clusters int, random *rand.Rand) mixture {
	whole := newComponent(points, 0.15)
	if whole == nil {
		return nil
	}
	m := mixture{whole}
	if clusters < 2 {
		return m
	}
	white := make([][]float64, len(points))
	for i, x := range points {
		z, _ := whole.whiten(x)
		white[i] = slices.Clone(z)
	}
	for _, members := range cluster(white, clusters, random) {
		var own [][]float64
		for _, i := range members {
			own = append(own, points[i])
		}
		if c := newComponent(own, float64(len(own))/float64(len(points))); c != nil && whole.logWidth-c.logWidth < 600 {
			c.height, m = c.weight*math.Exp(whole.logWidth-c.logWidth), append(m, c)
		}
	}
	return m
}

// cluster is Lloyd's algorithm, from centres that are drawn from the points.
func cluster(points [][]float64, count int, random *rand.Rand) (members [][]int) {
	var centres [][]float64
	for range count {
		centres = append(centres, points[random.IntN(len(points))])
	}
	for range 8 {
		members = make([][]int, count)
		groups := make([][][]float64, count)
		for i, x := range points {
			nearest, least := 0, math.Inf(1)
			for k, centre := range centres {
				square := 0.0
				for j := range x {
					square += (x[j] - centre[j]) * (x[j] - centre[j])
				}
				if square < least {
					nearest, least = k, square
				}
			}
			members[nearest], groups[nearest] = append(members[nearest], i), append(groups[nearest], x)
		}
		for k, group := range groups {
			if group != nil {
				centres[k] = meanOf(group)
			}
		}
	}
	return members
}

func (m mixture) draw(random *rand.Rand) []float64 {
	all := 0.0
	for _, c := range m {
		all += c.weight
	}
	rest := all * random.Float64()
	for _, c := range m[1:] {
		rest -= c.weight
		if rest < 0 {
			return c.draw(random)
		}
	}
	return m[0].draw(random)
}

// density is right but for a constant factor.
func (m mixture) density(x []float64) (sum float64) {
	for _, c := range m {
		_, square := c.whiten(x)
		term := c.height
		for power, base := freedom+len(x), math.Sqrt(freedom/(freedom+square)); power > 0; power, base = power/2, base*base {
			if power%2 == 1 {
				term *= base
			}
		}
		sum += term
	}
	return sum
}
