package sim

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// Weights w give order p at the fraction θ of a step only if Σ w[i] c[i]^(q−1) = θ^q / q for each q up to p:
// the method must integrate polynomials exactly.
func TestTableauQuadratureConditions(t *testing.T) {
	for _, c := range []struct {
		name              string
		tableau           *tableau
		order, denseOrder int
	}{
		{"euler", &euler, 1, 1},
		{"rk4", &rk4, 4, 3},
		{"Dormand-Prince", &dormandPrince, 5, 4},
	} {
		t.Run(c.name, func(t *testing.T) {
			tab := c.tableau
			check := func(weights []float64, theta float64, order int) {
				for q := 1.0; q <= float64(order); q++ {
					sum := 0.0
					for i, w := range weights {
						sum += w * math.Pow(tab.c[i], q-1)
					}
					if !near(sum, math.Pow(theta, q)/q, 1e-12) {
						t.Errorf("at θ = %v, the condition of order %v gives %v", theta, q, sum)
					}
				}
			}
			for i, node := range tab.c {
				if !near(floats.Sum(tab.a[i]), node, 1e-14) {
					t.Errorf("row %d of a does not add up to c", i)
				}
			}
			check(tab.a[len(tab.a)-1], 1, c.order)
			for _, theta := range []float64{0.3, 0.8, 1} {
				bySlot := make([]float64, dopriSlots)
				tab.dense(theta, 1, bySlot)
				byStage := make([]float64, len(tab.slots))
				for i, slot := range tab.slots {
					if !slices.Contains(tab.slots[i+1:], slot) { // or else a later stage has taken the slot
						byStage[i] = bySlot[slot]
					}
				}
				check(byStage, theta, c.denseOrder)
			}
		})
	}
}
