package mcmc

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// kMeans returns the indices of the points in each of count clusters, some of which may be empty. It is Lloyd's algorithm,
// from centres drawn among the points: assign each point to the nearest centre, and move each centre to the mean of its points.
func kMeans(points [][]float64, count int, random *rand.Rand) (members [][]int) {
	const iterations = 8 // rough clusters are enough for a proposal
	var centres [][]float64
	for range count {
		centres = append(centres, points[random.IntN(len(points))])
	}
	for range iterations {
		members = make([][]int, count)
		clusters := make([][][]float64, count)
		for i, x := range points {
			k := nearest(centres, x)
			members[k] = append(members[k], i)
			clusters[k] = append(clusters[k], x)
		}
		for k, cluster := range clusters {
			if cluster != nil {
				centres[k] = centroid(cluster)
			}
		}
	}
	return members
}

// nearest returns the index of the centre at the least Euclidean distance from x.
func nearest(centres [][]float64, x []float64) (index int) {
	least := math.Inf(1)
	for k, centre := range centres {
		square := 0.0
		for j := range x {
			square += (x[j] - centre[j]) * (x[j] - centre[j])
		}
		if square < least {
			index, least = k, square
		}
	}
	return index
}

// centroid returns the mean of some points.
func centroid(points [][]float64) []float64 {
	mean := make([]float64, len(points[0]))
	for _, x := range points {
		floats.AddScaled(mean, 1/float64(len(points)), x)
	}
	return mean
}
