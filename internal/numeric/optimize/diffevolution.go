package optimize

import (
	"math"
	"slices"
)

// differentialEvolution is the global search (Storn and Price 1997). In each generation, every member of the
// population competes with a trial vector made from other members, and the better of the two stays.
//
// It starts from the best points of the sample. It stops when the better half has gathered in one place, or the score
// at the first quartile has stalled, and returns the population, best first.
func (p *Problem) differentialEvolution(sample []Point) ([]Point, error) {
	const gathered = 1e-3 // the extent at which a local search can take over
	n := len(sample[0].X)
	maxPopulation := 64 * (1 + n/8)
	maxGenerations := 60 + 40*n
	maxStalled := 20 + 5*n // generations in a row

	population := slices.Clone(sample)
	Sort(population)
	population = population[:min(len(population), maxPopulation)]
	quartile := len(population) / 4
	stalled := 0
	for range maxGenerations {
		if stalled >= maxStalled || slices.Max(extent(population)) < gathered {
			break
		}
		xs := make([][]float64, len(population))
		for i := range xs {
			xs[i] = p.trialVector(population, i)
		}
		trials, err := p.EvaluatePoints(xs)
		if err != nil {
			return population, err
		}
		before := population[quartile].Score
		for i, trial := range trials {
			if trial.Compare(population[i].Score) <= 0 { // the trial wins a tie, so that the population can cross a plateau
				population[i] = trial
			}
		}
		Sort(population)
		if p.withinTolerance(before, population[quartile].Score) {
			stalled++
		} else {
			stalled = 0
		}
	}
	return population, nil
}

// trialVector makes the challenger of one member of a sorted population, by mutation and binomial crossover.
// With random members r, a and b, and a leader from the best eighth, the mutant is equally often
//
//	r + F (a − b)                           rand/1, which explores
//	parent + F (leader − parent + a − b)    current-to-pbest/1, which converges (Zhang and Sanderson 2009)
func (p *Problem) trialVector(population []Point, member int) []float64 {
	amongBest := func(count int) []float64 { return population[p.Random.IntN(count)].X }
	size := len(population)
	parent := population[member].X
	base := amongBest(size)
	leader := amongBest(1 + size/8)
	a, b := amongBest(size), amongBest(size)
	f := 0.4 + 0.6*p.Random.Float64()    // the differential weight F
	forced := p.Random.IntN(len(parent)) // this coordinate always comes from the mutant
	if p.Random.IntN(2) == 0 {
		leader = base
	} else {
		base = parent
	}
	crossover := 1.0 // the probability that any other coordinate does
	if p.Random.IntN(3) == 0 {
		crossover = p.Random.Float64()
	}
	x := slices.Clone(parent)
	for k := range x {
		if k == forced || p.Random.Float64() < crossover {
			x[k] = base[k] + f*(leader[k]-base[k]+a[k]-b[k])
			if bound := clamp(x[k]); bound != x[k] { // outside the cube: go halfway to the bound instead
				x[k] = (parent[k] + bound) / 2
			}
		}
	}
	return x
}

// extent returns how far the better half of a sorted population lies from its best point, along each axis.
func extent(population []Point) []float64 {
	widths := make([]float64, len(population[0].X))
	for _, point := range population[:(len(population)+1)/2] {
		for k, x := range point.X {
			widths[k] = max(widths[k], math.Abs(x-population[0].X[k]))
		}
	}
	return widths
}
