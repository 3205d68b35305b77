package human

import (
	"math"
	"strings"
	"testing"
)

func TestRound(t *testing.T) {
	var got []string
	numbers := []float64{2063.4, 21373, 104.31, 0.21849, 1.2e-9, 292, 999.96, -1234567.5, 99.999, 3e20, math.Copysign(0, -1), math.NaN()}
	for _, x := range numbers {
		got = append(got, Round(x))
	}
	if want := "2,063 21,373 104.3 0.2185 1.2e-09 292 1,000 -1,234,568 100 3e+20 0 –"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestCount(t *testing.T) {
	for n, want := range map[int]string{0: "0 runs", 1: "1 run", 2000: "2,000 runs"} {
		if got := Count(n, "run"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
