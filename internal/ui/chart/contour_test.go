package chart

import (
	"math"
	"testing"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

func TestContourOfAConeIsACircle(t *testing.T) {
	xs := spaced(-1, 1, 21)
	h := heatOf(Axis{}, xs, xs, math.Hypot)
	unit := scale.Scale{Min: -1, Max: 1}
	v := viewport{unit, unit, canvas.Box(-1, -1, 1, 1)}
	f := newHeatMap(h, v, []Panel{{Heat: h}})
	lines := f.contour(v, f.colours.shade(0.5))
	if len(lines) != 1 || lines[0][0] != lines[0][len(lines[0])-1] {
		t.Fatalf("got %v, want one loop", lines)
	}
	for _, p := range lines[0] {
		if math.Abs(p.Distance(point{})-0.5) > 0.005 {
			t.Errorf("%v is off the circle", p)
		}
	}
}
