package optimize

import (
	"math"
	"slices"
)

// Evolve is the global search: differential evolution (Storn and Price 1997) from the
// best of the given points, until they have gathered. It returns them, best first.
// Half of the trials start from any member, to explore, and half head for a leader (Zhang and Sanderson 2009).
func (p *Problem) Evolve(scattered []Point) ([]Point, error) {
	dimensions := len(scattered[0].X)
	population := slices.Clone(scattered)
	Sort(population)
	population = population[:min(len(population), 64*(1+dimensions/8))]
	for round, idle := 0, 0; round < 60+40*dimensions && idle < 20+5*dimensions && !p.gathered(population); round++ {
		places := make([][]float64, len(population))
		for i := range places {
			places[i] = p.trial(population, i)
		}
		trials, err := p.Score(places)
		if err != nil {
			return population, err
		}
		before := population[len(population)/4].Score
		for i, trial := range trials {
			if trial.Compare(population[i].Score) <= 0 { // a tie moves on, to cross what is flat
				population[i] = trial
			}
		}
		Sort(population)
		if p.alike(before, population[len(population)/4].Score) {
			idle++
		} else {
			idle = 0
		}
	}
	return population, nil
}

func (p *Problem) trial(population []Point, own int) []float64 {
	among := func(first int) []float64 { return population[p.Random.IntN(first)].X }
	parent, all := population[own].X, len(population)
	base, leader, a, b := among(all), among(1+all/8), among(all), among(all)
	weight, crossover, sure := 0.4+0.6*p.Random.Float64(), 1.0, p.Random.IntN(len(parent))
	if p.Random.IntN(2) == 0 {
		leader = base
	} else {
		base = parent
	}
	if p.Random.IntN(3) == 0 {
		crossover = p.Random.Float64()
	}
	x := slices.Clone(parent)
	for k := range x {
		if k == sure || p.Random.Float64() < crossover {
			x[k] = base[k] + weight*(leader[k]-base[k]+a[k]-b[k])
			if bound := clamp(x[k]); bound != x[k] {
				x[k] = (parent[k] + bound) / 2
			}
		}
	}
	return x
}

func clamp(x float64) float64 { return min(max(x, 0), 1) }

// gathered reports whether the better half is all in one place.
func (p *Problem) gathered(population []Point) bool {
	return slices.Max(spreadOf(population)) < 1e-3
}

// spreadOf is how far the better half lies from the best, along each axis.
func spreadOf(population []Point) []float64 {
	spread := make([]float64, len(population[0].X))
	for _, point := range population[:(len(population)+1)/2] {
		for k, x := range point.X {
			spread[k] = max(spread[k], math.Abs(x-population[0].X[k]))
		}
	}
	return spread
}
