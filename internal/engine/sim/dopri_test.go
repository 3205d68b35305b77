package sim

import (
	"fmt"
	"math"
	"testing"
)

// Both solutions of the pair have order 4 at least, so their difference is 0 for polynomials below degree 4, and no higher.
func TestDopriErrorWeights(t *testing.T) {
	for degree := range 5 {
		sum := 0.0
		for i, e := range dopriE {
			sum += e * math.Pow(dormandPrince.c[i], float64(degree))
		}
		vanishes := math.Abs(sum) < 1e-15
		if vanishes != (degree < 4) {
			t.Errorf("the error estimate for degree %d is %v", degree, sum)
		}
	}
}

// The SI model has the logistic curve as its solution. Most of the rows lie within steps.
func TestDopriMeetsTheTolerance(t *testing.T) {
	const model = "state S = 999, I = 1; infect f: S -> I = S * I / 1000; time 0 to 15 every 0.25"
	for _, rtol := range []float64{1e-4, 1e-7, 1e-10} {
		t.Run(fmt.Sprint(rtol), func(t *testing.T) {
			got := solve(t, model, Options{Rtol: rtol})
			for time := 0.0; time <= 15; time += 0.25 {
				x, want := got[fmt.Sprint("I@", time)], 1000/(1+999*math.Exp(-time))
				if !near(x, want, 20*rtol) { // the tolerance holds for each step, and the errors add up
					t.Errorf("I at %v is %v, want %v", time, x, want)
				}
			}
		})
	}
}
