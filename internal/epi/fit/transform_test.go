package fit

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/lang/model"
)

// The values at u = 3/4 are from the formulas, and the Jacobian is checked by a central difference.
func TestFromUnit(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		name            string
		low, high, want float64
	}{
		{"unbounded", -inf, inf, 7 + 2*2*math.Log(3)},
		{"bounded below", 1, inf, 1 + 2*3},
		{"from zero", 0, 10, 10 * math.Sinh(3.75) / math.Sinh(5)},
		{"positive", 1, 1e4, 1e3},
		{"signed", -4, 4, 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			const u, h = 0.75, 1e-6
			f := Free{bounds: model.Range{Low: c.low, High: c.high}, prior: distuv.Normal{Mu: 7, Sigma: 2}, scale: 2}
			x, jacobian := f.fromUnit(u)
			epitest.WantNear(t, "x", x, c.want, 1e-12*c.want)
			below, _ := f.fromUnit(u - h)
			above, _ := f.fromUnit(u + h)
			epitest.WantNear(t, "the Jacobian", jacobian, (above-below)/(2*h), 1e-7*jacobian)
			epitest.WantNear(t, "toUnit", f.toUnit(x), u, 1e-12)
		})
	}
}
