package chart

import (
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

func TestPolylinesBreakAtGapsAndAtClipY(t *testing.T) {
	v := viewport{scale.Scale{Max: 10}, scale.Scale{Min: 1, Max: 100, Log: true}, canvas.Box(0, 0, 10, 100)}
	got := v.polylines([]float64{0, 1, 2, 3, 5, 7}, []float64{100, 10, 0, 10, 0.1, 10})
	want := [][]point{{pt(0, 0), pt(1, 50)}, {pt(3, 50), pt(4, 100)}, {pt(6, 100), pt(7, 50)}}
	near := func(a, b point) bool { return a.Distance(b) < 0.05 }
	if !slices.EqualFunc(got, want, func(a, b []point) bool { return slices.EqualFunc(a, b, near) }) {
		t.Errorf("got %v, want %v", got, want)
	}
}
