package elementary

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgainstTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		a, b, x := math.Exp(40*random.Float64()-20), math.Exp(40*random.Float64()-20), math.Exp(30*random.Float64()-26)
		near, angle, power := 1+x/100, x*1e3*random.NormFloat64(), 1400*random.Float64()-700
		scale, rest := Decay(x)
		for name, pair := range map[string][2]float64{
			"LogRatio": {LogRatio(a, b) + 100, math.Log(a/b) + 100}, "LogRatio near 1": {LogRatio(near, 1), math.Log1p(near - 1)},
			"Decay": {math.FMA(scale, rest, scale-1), math.Expm1(-x)}, "Exp": {Exp(power), math.Exp(power)},
			"Sin": {Sin(angle) + 2, math.Sin(angle) + 2}, "Cos": {Cos(angle) + 2, math.Cos(angle) + 2}, "Sin near 0": {Sin(x / 100), math.Sin(x / 100)},
		} {
			if !(math.Abs(pair[0]/pair[1]-1) <= 1e-15) {
				t.Fatalf("%s gives %v, want %v", name, pair[0], pair[1])
			}
		}
	}
}

func TestExactValues(t *testing.T) {
	for i, pair := range [][2]float64{
		{Exp(0), 1}, {Exp(710), math.Inf(1)}, {Exp(math.Inf(1)), math.Inf(1)}, {Exp(math.Inf(-1)), 0}, {Exp(-745), math.SmallestNonzeroFloat64},
		{Sin(0), 0}, {Cos(0), 1}, {Cos(math.Pi), -1}, {Sin(-math.Pi / 2), -1}, {Sin(math.Pi), 1.2246467991473532e-16},
	} {
		if pair[0] != pair[1] {
			t.Errorf("value %d is %v, want %v", i, pair[0], pair[1])
		}
	}
	if !math.IsNaN(Exp(math.NaN())) || !math.IsNaN(Sin(math.Inf(1))) {
		t.Error("an undefined value was hidden")
	}
}
