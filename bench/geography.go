package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/floats"
)

const ages, regions = 16, 300

// writeGeography writes the files that country.epi reads, the same every time.
func writeGeography(folder string) error {
	random := rand.New(rand.NewPCG(1, 1))
	var x, y, size [regions]float64
	for r := range regions {
		x[r] = 600 * random.Float64()
		y[r] = 600 * random.Float64()
		size[r] = 4000 * math.Pow(10, random.Float64())
	}
	population := func(r, a int) float64 { return math.Round(size[r] * (1 - float64(a*a)/400)) }
	contacts := func(i, j int) float64 { return 0.4 + 3*math.Exp(-math.Abs(float64(i-j))) }

	// A tenth of all contacts are away from home, by a gravity law that leaves no pair of regions out.
	var commuting [regions][regions]float64
	for i := range regions {
		for j := range regions {
			if j != i {
				commuting[i][j] = size[j] / math.Pow(10+math.Hypot(x[i]-x[j], y[i]-y[j]), 2)
			}
		}
		floats.Scale(0.1/floats.Sum(commuting[i][:]), commuting[i][:])
		commuting[i][i] = 0.9
	}

	age := group{"age", ages}
	region := group{"region", regions}
	return errors.Join(
		writeMatrix(filepath.Join(folder, "population.csv"), region, age, population),
		writeMatrix(filepath.Join(folder, "contacts.csv"), age, age, contacts),
		writeMatrix(filepath.Join(folder, "commuting.csv"), region, region, func(i, j int) float64 { return commuting[i][j] }),
	)
}

// A group has the labels of its initial and a number, from 0.
type group struct {
	name string
	size int
}

func writeMatrix(path string, rows, columns group, cell func(i, j int) float64) error {
	text := []byte(rows.name)
	for j := range columns.size {
		text = fmt.Appendf(text, ",%.1s%d", columns.name, j)
	}
	for i := range rows.size {
		text = fmt.Appendf(text, "\n%.1s%d", rows.name, i)
		for j := range columns.size {
			text = fmt.Appendf(text, ",%.6g", cell(i, j))
		}
	}
	return os.WriteFile(path, append(text, '\n'), 0o600)
}
