package optimize

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/samplemv"
)

func newProblem(f func(x []float64) Score, seed uint64) *Problem {
	return &Problem{
		Random:    rand.New(rand.NewPCG(seed, 0)),
		Tolerance: func(float64) float64 { return 1e-9 },
		Evaluate: func(xs [][]float64) (scores []Score, _ error) {
			for _, x := range xs {
				scores = append(scores, f(x))
			}
			return scores, nil
		},
	}
}

// haltonSample scores 1024 points of a Halton sequence for each dimension.
func haltonSample(t *testing.T, p *Problem, dimensions int) []Point {
	xs := mat.NewDense(1024*dimensions, dimensions, nil)
	samplemv.Halton{Kind: samplemv.Owen, Q: distmv.NewUnitUniform(dimensions, nil), Src: p.Random}.Sample(xs)
	sample, err := p.EvaluatePoints(slices.Collect(slices.Chunk(xs.RawMatrix().Data, dimensions)))
	if err != nil {
		t.Fatal(err)
	}
	return sample
}

// rosenbrock is a curved valley, with the minimum 0 where every coordinate is 0.75.
func rosenbrock(x []float64) (s Score) {
	for i := 1; i < len(x); i++ {
		a, b := 4*x[i-1]-2, 4*x[i]-2
		s.Objective += 100*(b-a*a)*(b-a*a) + (1-a)*(1-a)
	}
	return s
}

// rastrigin has a lattice of local minima 0.1 apart, and the global minimum 0 where every coordinate is 0.4.
func rastrigin(x []float64) (s Score) {
	for _, u := range x {
		u = 10*u - 4
		s.Objective += u*u + 10 - 10*math.Cos(2*math.Pi*u)
	}
	return s
}

// narrowDip is flat but for 0.4% of the line, and has the minimum 0.
func narrowDip(x []float64) Score { return Score{Objective: min(1, 500*math.Abs(x[0]-0.71))} }

// sumInBall maximises Σx within the unit ball. The minimum is −√n.
func sumInBall(x []float64) (s Score) {
	squares := 0.0
	for _, u := range x {
		s.Objective -= u
		squares += u * u
	}
	s.Violation = max(squares-1, 0)
	return s
}

// knapsack spends a budget of 2.5 on items that are worth 0, 1, 2, …. The minimum takes the best two and half of the third.
func knapsack(x []float64) (s Score) {
	spent := 0.0
	for i, u := range x {
		s.Objective -= float64(i) * u
		spent += u
	}
	s.Violation = max(spent-2.5, 0)
	return s
}

func TestMinimise(t *testing.T) {
	for _, c := range []struct {
		name       string
		dimensions int
		f          func(x []float64) Score
		want       float64
	}{
		{"Rosenbrock", 8, rosenbrock, 0},
		{"Rastrigin", 3, rastrigin, 0},
		{"narrow dip", 1, narrowDip, 0},
		{"curved constraint", 6, sumInBall, -math.Sqrt(6)},
		{"minimum on the bounds", 10, knapsack, -(9 + 8 + 3.5)},
	} {
		t.Run(c.name, func(t *testing.T) {
			for seed := range uint64(3) {
				p := newProblem(c.f, seed)
				best, converged, err := p.Minimise(haltonSample(t, p, c.dimensions))
				if err != nil || !converged || best.Violation > 0 || best.Objective > c.want+1e-5 {
					t.Errorf("seed %d: got %v, converged %v, error %v; want %v", seed, best.Score, converged, err, c.want)
				}
			}
		})
	}
	t.Run("no value anywhere", func(t *testing.T) {
		p := newProblem(func([]float64) Score { return Failed }, 1)
		if best, converged, err := p.Minimise(haltonSample(t, p, 1)); best.Score != Failed || converged || err != nil {
			t.Errorf("got %v, converged %v, error %v", best.Score, converged, err)
		}
	})
	t.Run("an error ends the search", func(t *testing.T) {
		p := newProblem(rastrigin, 1)
		sample := haltonSample(t, p, 2)
		want := errors.New("interrupted")
		p.Evaluate = func([][]float64) ([]Score, error) { return nil, want }
		if _, _, err := p.Minimise(sample); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	})
}

func TestScoreCompare(t *testing.T) {
	bestFirst := []Score{{0, -1}, {0, 5}, {0.1, -100}, {2, -200}, Failed}
	for i, a := range bestFirst {
		for j, b := range bestFirst {
			if got := a.Compare(b); (got < 0) != (i < j) || (got > 0) != (i > j) {
				t.Errorf("%v compared with %v gives %d", a, b, got)
			}
		}
	}
}
