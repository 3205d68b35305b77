package chart

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

func sampleGuides() map[string]*Figure {
	epoch := time.Date(2020, 3, 4, 0, 0, 0, 0, time.UTC)
	random := rand.New(rand.NewPCG(1, 2))
	days, states := seird(10, 0.2, 0, 0)
	times := func(k float64) []float64 { return mapped(states[2][:200], func(v float64) float64 { return k * v }) }
	fraction := func(v float64) float64 { return v / 32382 }
	rt := mapped(days, func(t float64) float64 { return 1 + math.Cos(t/25)*math.Exp(-t/150) })
	observed := mapped(times(1)[:115], func(v float64) float64 { return v * (1 + 0.12*random.NormFloat64()) })
	spans := []Span{{"distancing", 30, 120}, {"masks", 250, 400}, {"vaccine", 410, 410}}
	return map[string]*Figure{
		"guides": {Title: "Guides", X: Axis{Label: "day"}, Panels: []Panel{
			{Title: "Rt", Spans: spans, Guides: []Guide{{"Rt = 1", 1, false}}, Lines: []Line{{X: days, Y: rt}}},
			{Title: "Out of reach", Spans: spans, Lines: []Line{{X: days, Y: times(0.05)}}, Guides: []Guide{
				{"capacity 500", 500, false}, {"after the end", 450, true},
			}},
			{Title: "Crowded", Lines: []Line{{X: days, Y: states[2]}}, Guides: []Guide{
				{"capacity 500", 500, false}, {"surge 750", 750, false}, {"usual 100", 100, false}, {"first", 100, true}, {"second", 112, true},
			}},
			{Title: "Phase plane", X: &Axis{Label: "s"}, Guides: []Guide{{"s = 1/R0", 0.4035, true}}, Lines: []Line{
				{X: mapped(states[0], fraction), Y: mapped(states[2], fraction), Style: Path},
			}},
		}},
		"fit": {Title: "A fit and its forecast", X: Axis{Epoch: &epoch}, Panels: []Panel{{
			Y: Axis{Label: "cases"}, Guides: []Guide{{"forecast", 115, true}, {"capacity 5,000", 5000, false}}, Lines: []Line{
				{Label: "data", X: days[:115], Y: observed, Style: Observed},
				{Label: "fitted", X: days[:200], Y: times(1), Bands: []Band{{times(0.7), times(1.35)}, {times(0.9), times(1.1)}}},
			},
		}}},
	}
}

func TestLabelGuideIsNearestItsOwnGuide(t *testing.T) {
	f := figureOf(Line{X: []float64{0, 1}, Y: []float64{0, 100}})
	f.Panels[0].Guides = []Guide{{"middle", 500, false}, {"upper", 518, false}, {"lower", 482, false}, {"late", 2, true}}
	g := newGrid(f, f.Panels)
	g.draw(&canvas.Canvas{}, collectSeries(f.Panels))
	at := textPlaces(t, f)
	p := g.plots[0]
	lines := p.view.guideLines(p.panel.Guides)
	if len(lines) != 4 || p.view.y.Max <= 518 || p.view.x.Max <= 2 {
		t.Fatalf("%d guides are shown, on axes that end at %g and %g", len(lines), p.view.x.Max, p.view.y.Max)
	}
	for _, own := range lines[:3] {
		distance := func(l guideLine) float64 { return math.Abs(at[own.Label].Y - 3 - l.from.Y) } // 3 from baseline to middle
		if slices.ContainsFunc(lines[:3], func(l guideLine) bool { return distance(l) < distance(own) }) {
			t.Errorf("%q is nearer another guide", own.Label)
		}
	}
}

func TestLabelMarkStaysInsideAndApart(t *testing.T) {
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
