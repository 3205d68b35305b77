package mcmc

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
)

// The reference is gonum's Student-t, fitted to the same points.
func TestStudentTDensity(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	points := slices.Concat(normalPoints(random, 300, -2, -3, 1), normalPoints(random, 100, 4, 2, 2))
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, mat.NewDense(len(points), 2, slices.Concat(points...)), nil)
	mean := []float64{stat.Mean(Column(points, 0), nil), stat.Mean(Column(points, 1), nil)}
	reference, _ := distmv.NewStudentsT(mean, &covariance, degreesOfFreedom, nil)
	m := newMixture(points, 0, random)
	origin := []float64{0, 0}
	for _, x := range [][]float64{{-20, -19}, {22, 17}, {50, -50}} {
		got, want := m.density(x)/m.density(origin), reference.Prob(x)/reference.Prob(origin)
		if !(math.Abs(got/want-1) < 1e-9) {
			t.Errorf("the relative density at %v is %v, want %v", x, got, want)
		}
	}
}

// If draw follows the density q, the mean of f/q over the draws is the same for every probability density f.
// The Hastings ratio depends on that.
func TestMixtureDrawsFollowItsDensity(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := newMixture(slices.Concat(normalPoints(random, 300, -9, 0, 1), normalPoints(random, 100, 9, 0, 2)), 4, random)
	if len(m) < 3 {
		t.Fatalf("the mixture has %d components", len(m))
	}
	var left, right float64
	for range 200_000 {
		x := m.draw(random)
		left += math.Exp(-((x[0]+9)*(x[0]+9)+x[1]*x[1])/2) / m.density(x)
		right += math.Exp(-((x[0]-9)*(x[0]-9)+x[1]*x[1])/2) / m.density(x)
	}
	if !(math.Abs(left/right-1) < 0.04) {
		t.Errorf("two unit normals have integrals in the ratio %v", left/right)
	}
}

func TestNewMixtureRefusesDegeneratePoints(t *testing.T) {
	for name, points := range map[string][][]float64{
		"too few":   {{0, 0}, {1, 0}, {0, 1}},
		"on a line": slices.Repeat([][]float64{{0, 0}, {1, 0}}, 20),
	} {
		t.Run(name, func(t *testing.T) {
			if m := newMixture(points, 0, nil); m != nil {
				t.Errorf("got %d components", len(m))
			}
		})
	}
}
