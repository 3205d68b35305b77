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

func TestPerCapitaDifferentiator(t *testing.T) {
	x := Input(1, PerMoment, nil)
	one, square := Const(1), Mul(x, x)
	for _, c := range []struct {
		f    *Node
		want float64 // at x = 3
	}{
		{Div(square, Add(x, one)), 2 * 3 / 4.0},               // the divisor is held
		{Mul(Sub(Const(10), x), x), 7},                        // and so is a factor
		{Mul(x, Sub(one, Div(x, Add(x, square)))), 15.0 / 16}, // x² / (x + 1) again, but the factor is 0/0 at 0
		{Mul(Add(x, one), Add(x, Const(2))), 9},               // nothing vanishes
	} {
		derive := PerCapitaDifferentiator(map[*Node]*Node{x: one}, x)
		wantValues(t, valuesAt(derive(c.f), x, 3), c.want)
	}
}
