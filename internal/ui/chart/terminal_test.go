package chart

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/rivo/uniseg"
)

func TestTerminalFitsItsSize(t *testing.T) {
	escapes := regexp.MustCompile("\x1b\\[[0-9;]*m")
	figures := sampleFigures()
	figures["wide text"] = figureSaying(strings.Repeat("流行", 50))
	for name, f := range figures {
		t.Run(name, func(t *testing.T) {
			for _, size := range [][2]int{{24, 8}, {80, 16}} {
				plain := f.Terminal(size[0], size[1], false)
				if got := strings.Count(plain, "\n"); got != size[1] {
					t.Errorf("%d lines, want %d", got, size[1])
				}
				for line := range strings.Lines(plain) {
					if uniseg.StringWidth(line) > size[0] {
						t.Errorf("%q is wider than %d", line, size[0])
					}
				}
				if escapes.ReplaceAllString(f.Terminal(size[0], size[1], true), "") != plain {
					t.Error("colour changes more than the colour")
				}
			}
		})
	}
}

func TestTerminalIsReadableWithoutColour(t *testing.T) {
	x := []float64{0, 100}
	out := figureOf(Line{Label: "Up", X: x, Y: []float64{0, 2000}}, Line{Label: "Down", X: x, Y: []float64{2000, 0}}).Terminal(60, 14, false)
	for text, want := range map[string]int{"2,000 ┤": 1, "─U─ Up": 1, "U": 3, "D": 3, "100\n": 1} {
		if got := strings.Count(out, text); got != want {
			t.Errorf("%q appears %d times, want %d, in\n%s", text, got, want, out)
		}
	}
}

func TestTerminalHeatMap(t *testing.T) {
	h := &Heat{X: []float64{1, 2}, Y: []float64{1, 2}, Values: [][]float64{{0, 50}, {math.NaN(), 100}}, Colour: Axis{Label: "deaths"}}
	out := heatFigure(h).Terminal(60, 12, false)
	rest := out
	for _, want := range []string{"deaths\n", "××██", "··▒▒", "██ from 80", "×× no value"} {
		var found bool
		_, rest, found = strings.Cut(rest, want)
		if !found {
			t.Fatalf("%q is missing or out of order in\n%s", want, out)
		}
	}
}
