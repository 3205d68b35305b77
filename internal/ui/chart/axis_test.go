package chart

import (
	"testing"
)

func TestYScale(t *testing.T) {
	for _, c := range []struct {
		name      string
		log       bool
		y         []float64
		low, high float64 // between which the bottom must lie
	}{
		{"positive data start at zero", false, []float64{900, 1000}, 0, 0},
		{"undershoot is zero", false, []float64{-1e-9, 1000}, 0, 0},
		{"negative data are shown", false, []float64{-5, 10}, -7, -5},
		{"a deep tail is cut", true, []float64{1, 1e4, 1e-80}, 1e-7, 1e-6},
		{"growth keeps its start", true, []float64{1, 1e30}, 0.01, 1},
		{"zero is a gap", true, []float64{0, 10, 100}, 5, 10},
	} {
		t.Run(c.name, func(t *testing.T) {
			if s := (Panel{Y: Axis{Log: c.log}, Lines: []Line{{Y: c.y}}}).yScale(); s.Min < c.low || s.Min > c.high {
				t.Errorf("the axis starts at %g, want %g to %g", s.Min, c.low, c.high)
			}
		})
	}
}
