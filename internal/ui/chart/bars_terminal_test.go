package chart

import (
	"math"
	"testing"
)

func TestBarsTerminal(t *testing.T) {
	nan := math.NaN()
	got := barsOf(Bar{"β", "first", 2, 1, 3}, Bar{"β", "total", 3, nan, nan},
		Bar{"mu", "first", -1, nan, nan}, Bar{"mu", "total", nan, nan, nan}).Terminal(45, false)
	const want = ` β     │████████         2.00  (1.00 to 3.00)
       │░░░░░░░░░░░░     3.00
mu ████│                −1.00
       │             no value
██ first   ░░ total
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
