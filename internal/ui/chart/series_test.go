package chart

import (
	"fmt"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/ui/chart/canvas"
)

func TestAssignDashesOnlyToCoincidingLines(t *testing.T) {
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

func TestLegendEntriesSampleAFamily(t *testing.T) {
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

func TestObservedSeriesIsDarkAndOnTop(t *testing.T) {
	for _, label := range []string{"data", "fitted"} {
		t.Run(label, func(t *testing.T) {
			data := Line{Label: label, Style: Observed}
			fitted := Line{Label: "fitted"}
			set := collectSeries([]Panel{{Lines: []Line{data, fitted}}})
			if set.colour(data) != canvas.RGB(black) || set.colour(fitted) != canvas.RGB(palette()[0]) {
				t.Errorf("the colours are %v and %v", set.colour(data), set.colour(fitted))
			}
			if set.inDrawOrder([]trace{{Line: data}, {Line: fitted}})[1].Style != Observed {
				t.Error("the line is drawn over the data")
			}
		})
	}
}
