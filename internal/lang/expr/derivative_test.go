package expr

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The reference is a central difference.
func TestDifferentiator(t *testing.T) {
	random, x := rand.New(rand.NewPCG(1, 1)), Input(4, PerMoment, nil)
	for trial := range 300 {
		const h = 1e-6
		f := randomGraph(random, x, 3)
		got := valuesAt(Differentiator(map[*Node]*Node{x: Const(1, -2, 0, 0.5)})(f), x, 0.71, 1.3, 0.9, 1.67)
		above := valuesAt(f, x, 0.71+h, 1.3-2*h, 0.9, 1.67+h/2)
		below := valuesAt(f, x, 0.71-h, 1.3+2*h, 0.9, 1.67-h/2)
		for i := range got {
			if want := (above[i] - below[i]) / (2 * h); !(math.Abs(got[i]-want) <= 1e-6*(1+math.Abs(want)+above[i])) {
				t.Fatalf("trial %d, cell %d: got %v, want %v", trial, i, got[i], want)
			}
		}
	}
}

// At x = 3, x² / (x + 1) has the derivative 15/16, or 2x / (x + 1) = 3/2 if the divisor is held.
func TestDifferentiatorHoldingDivisors(t *testing.T) {
	x := Input(1, PerMoment, nil)
	f := Div(Mul(x, x), Add(x, Const(1)))
	seeds := map[*Node]*Node{x: Const(1)}
	wantValues(t, valuesAt(Differentiator(seeds)(f), x, 3), 15.0/16)
	wantValues(t, valuesAt(DifferentiatorHoldingDivisors(seeds)(f), x, 3), 1.5)
}
