package rng

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// The means lie on both sides of inversionLimit. The distribution function is gonum's.
func TestPoisson(t *testing.T) {
	s := NewStream(3, 0)
	for _, mean := range []float64{0.001, 0.7, 15.9, 16, 60, 5000} {
		d := distuv.Poisson{Lambda: mean}
		chiSquare(t, fmt.Sprint("mean=", mean), mean, d.StdDev(), d.CDF, func() float64 { return s.Poisson(mean) })
	}
	chiSquareNormal(t, "huge count", 5e8, 5e8, func() float64 { return s.Poisson(5e8) })
}
