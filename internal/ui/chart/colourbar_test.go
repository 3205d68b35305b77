package chart

import (
	"math"
	"testing"
)

func TestColourScaleIsSharedByLabel(t *testing.T) {
	panel := func(label string, values ...float64) Panel {
		return Panel{Heat: &Heat{[]float64{0, 1}, []float64{0}, [][]float64{values}, Axis{Label: label}}}
	}
	f := &Figure{Panels: []Panel{panel("a", 1, 2), panel("a", 3, 4), panel("b", 9, math.NaN())}}
	plots := newGrid(f, f.Panels).plots
	if s := plots[0].heatMap.colours; s.Min != 1 || s.Max != 4 || s.missing != "" || plots[0].colourBar != nil || plots[1].colourBar == nil {
		t.Errorf("the first two do not share a bar from 1 to 4: %+v", s)
	}
	if s := plots[2].heatMap.colours; len(s.ticks) != 1 || s.ticks[0].Label != "9.00" || s.missing != noValue {
		t.Errorf("the constant field has %+v", s)
	}
}
