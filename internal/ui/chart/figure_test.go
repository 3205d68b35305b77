package chart

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
	"github.com/kermack/kermack/internal/ui/chart/scale"
)

func TestYRange(t *testing.T) {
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
		if s := (Panel{Y: Axis{Log: c.log}, Lines: []Line{{Y: c.y}}}).yScale(); s.Min < c.low || s.Min > c.high {
			t.Errorf("%s: the axis starts at %g, want %g to %g", c.name, s.Min, c.low, c.high)
		}
	}
}

func TestRunsBreakAtGapsAndAtTheFloor(t *testing.T) {
	v := viewport{scale.Scale{Max: 10}, scale.Scale{Min: 1, Max: 100, Log: true}, canvas.Box(0, 0, 10, 100)}
	got := v.polylines([]float64{0, 1, 2, 3, 5, 7}, []float64{100, 10, 0, 10, 0.1, 10})
	want := [][]point{{pt(0, 0), pt(1, 50)}, {pt(3, 50), pt(4, 100)}, {pt(6, 100), pt(7, 50)}}
	near := func(a, b point) bool { return a.Distance(b) < 0.05 }
	if !slices.EqualFunc(got, want, func(a, b []point) bool { return slices.EqualFunc(a, b, near) }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestThinningKeepsExtremes(t *testing.T) {
	const n = 1_000_000
	random := rand.New(rand.NewPCG(1, 1))
	for name, x := range map[string]func(float64) float64{
		"in order":   func(i float64) float64 { return 440 * i / n },
		"to and fro": func(i float64) float64 { return 220 + 220*math.Sin(i/10) },
	} {
		line := make([]point, n)
		for i := range line {
			line[i] = pt(x(float64(i)), 100+20*random.Float64())
		}
		line[123_456].Y = 0
		line[654_321].Y = 250
		kept := decimate(line)
		if len(kept) > maxPoints {
			t.Errorf("%s: %d points are left", name, len(kept))
		}
		for _, i := range []int{0, 123_456, 654_321, n - 1} {
			if !slices.Contains(kept, line[i]) {
				t.Errorf("%s: point %d is lost", name, i)
			}
		}
		outlier := line[654_321]
		if dots := decimateDots(line[600_000:700_000]); len(dots) > maxPoints || !slices.Contains(dots, outlier) {
			t.Errorf("%s: %d dots are left, or the outlier is not among them", name, len(dots))
		}
	}
}

func TestOnlyCoincidingLinesAreDashed(t *testing.T) {
	x := []float64{0, 1}
	f := figureOf(Line{Label: "a", X: x, Y: []float64{0, 100}}, Line{Label: "b", X: x, Y: []float64{100, 0}},
		Line{Label: "like a", X: x, Y: []float64{0, 100.2}}, Line{Label: "a again", X: x, Y: []float64{0, 100}})
	set := collectSeries(f.Panels)
	newGrid(f, f.Panels).draw(&canvas.Canvas{}, set)
	for i, want := range []int{0, 0, 1, 2} {
		if s := set.all[i]; s.dash != want {
			t.Errorf("%s has dash %d, want %d", s.label, s.dash, want)
		}
	}
}

func TestLegendSamplesAFamily(t *testing.T) {
	var lines []Line
	for i := range 13 {
		lines = append(lines, Line{Label: fmt.Sprint(i), Style: Graded})
	}
	var got []string
	for _, s := range collectSeries([]Panel{{Lines: lines}}).legendEntries() {
		got = append(got, s.label)
	}
	if want := []string{"0", "2", "4", "6", "8", "10", "12"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSpansAreClippedAndJoined(t *testing.T) {
	spans := []Span{{"a", 40, math.Inf(1)}, {"a", -5, 10}, {"a", 30, 50}, {"past", 200, 300}, {"now", 20, 20}}
	groups := groupSpans(spans, scale.Scale{Max: 128}, 128)
	if len(groups) != 2 || !slices.Equal(groups[0].intervals, []interval{{0, 10}, {30, 128}}) || !groups[1].intervals[0].isInstant() {
		t.Errorf("got %+v", groups)
	}
}

func TestMarkLabelsStayInsideAndApart(t *testing.T) {
	n := labelPlacer{area: canvas.Box(0, 0, 195, 140), data: occupancy{}}
	for range 5 {
		n.labelMark(&canvas.Canvas{}, "peak 2,063 on day 292", pt(195, 0))
	}
	for i, r := range n.taken {
		if n.area.Including(r.Corners()...) != n.area || slices.ContainsFunc(n.taken[:i], r.Overlaps) {
			t.Errorf("label %d at %v is clipped or covers another", i, r)
		}
	}
}
