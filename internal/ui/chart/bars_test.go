package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rivo/uniseg"
)

func plainBar(label string, value float64) Bar {
	return Bar{Label: label, Value: value, Low: math.NaN(), High: math.NaN()}
}

func barsOf(bars ...Bar) *Bars { return &Bars{Panels: []BarPanel{{Bars: bars}}} }

func sampleBars() map[string]*Bars {
	indices := func(title string, labels ...string) BarPanel {
		p := BarPanel{Title: title, Axis: "share of the variance"}
		for i, label := range labels {
			v := 0.62/float64(1+i*i*i) - 0.012
			p.Bars = append(p.Bars, Bar{label, "first order", v, v - 0.03, v + 0.04},
				Bar{label, "total", 1.3*v + 0.02, 1.2 * v, 1.4*v + 0.05})
		}
		return p
	}
	forty := BarPanel{Title: "R0", Axis: "% change for a 1% rise"}
	for i := range 40 {
		forty.Bars = append(forty.Bars, plainBar(fmt.Sprintf("contacts[%d-%d]", 2*i, 2*i+1), 2.4*math.Cos(2*float64(i))/float64(1+i)))
	}
	forty.Bars[5].Value = math.NaN()
	greek := []string{"β", "γ", "σ", "μ", "E0"}
	return map[string]*Bars{
		"one":   {Title: "One bar", Panels: []BarPanel{{Axis: "people", Bars: []Bar{{"peak", "", 2063, 1500, 2900}}}}},
		"forty": {Title: "Elasticities", Panels: []BarPanel{forty}},
		"long": {Title: "What drives the peak", Subtitle: "Sobol indices with 95% intervals", Panels: []BarPanel{indices("peak_infectious",
			"β: transmission rate, per day", "γ", "share of transmission that distancing removes", strings.Repeat("very_long_name_", 9), "μ")}},
		"panels": {Title: "Four measures", Panels: []BarPanel{
			indices("peak", greek...), indices("deaths", greek...), indices("peak_day", "γ", "β", "start"), indices("ever_infected", greek...),
		}},
	}
}

// textPlaces returns where each text of a picture is anchored.
func textPlaces(t *testing.T, p picture) map[string]point {
	t.Helper()
	var svg struct {
		Texts []struct {
			X    float64 `xml:"x,attr"`
			Y    float64 `xml:"y,attr"`
			Text string  `xml:",chardata"`
		} `xml:"text"`
	}
	if err := xml.NewDecoder(bytes.NewReader(render(t, p, SVG))).Decode(&svg); err != nil {
		t.Fatal(err)
	}
	places := map[string]point{}
	for _, text := range svg.Texts {
		places[text.Text] = pt(text.X, text.Y)
	}
	return places
}

func TestBarsStandInRowsWithTheirValuesBeyondThem(t *testing.T) {
	nan := math.NaN()
	at := textPlaces(t, barsOf(Bar{"b", "first", 0.51, 0.4, 0.93}, Bar{"a", "total", nan, nan, nan},
		Bar{"b", "total", 0.72, nan, nan}, Bar{"a", "first", -0.33, nan, nan}))
	down := []string{"first", "0.51", "b", "0.72", "−0.33", "a", noValue}
	for i, text := range down {
		if _, found := at[text]; !found || i > 0 && at[text].Y <= at[down[i-1]].Y {
			t.Errorf("%q is missing or out of order in %v", text, at)
		}
	}
	zero := at["0"].X
	unit := at["1.0"].X - at["0"].X
	for text, want := range map[string]float64{
		"0.51": 0.93*unit + barTextGap, "0.72": 0.72*unit + barTextGap, "−0.33": -0.33*unit - barTextGap,
	} {
		if got := at[text].X - zero; math.Abs(got-want) > 0.1 {
			t.Errorf("%s stands %g from zero, want %g", text, got, want)
		}
	}
}

func TestBarsOfOneSeriesHaveNoLegend(t *testing.T) {
	b := barsOf(Bar{Label: "a", Series: "only", Value: 1})
	if slices.Contains(texts(t, b), "only") || strings.Contains(b.Terminal(80, false), "only") {
		t.Error("the series is named")
	}
}

func TestBarsWithExtremeValues(t *testing.T) {
	all := sampleBars()
	inf := math.Inf(1)
	all["none"], all["empty"], all["wide"] = &Bars{}, barsOf(), barsOf(plainBar(strings.Repeat("流行", 50), 1))
	for _, v := range []float64{0, -3, math.NaN(), inf, -inf, 5e-324, 1e-289, -1e289, 1e308, 9e14} {
		all[fmt.Sprint(v)] = barsOf(plainBar("a", v), Bar{"b", "", v, -inf, v}, Bar{"c", "", v, v, -v})
	}
	for name, b := range all {
		t.Run(name, func(t *testing.T) {
			texts(t, b)
			for _, width := range []int{24, 80} {
				for line := range strings.Lines(b.Terminal(width, false)) {
					if uniseg.StringWidth(line) > width {
						t.Errorf("%q is wider than %d", line, width)
					}
				}
			}
		})
	}
}
