package present

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/ui/chart"
)

// draw draws the lines of a request, or by default the states.
func draw(t *testing.T, s service.Setup, c Curves, request service.LinesRequest) (figure *chart.Figure, lead int, err error) {
	t.Helper()
	simulation, runs := simulate(t, s, service.Recording{Table: service.Rows, Lines: must(caller.Lines(s.Model, request))})
	c.Model = s.Model
	c.First = simulation.FirstLine
	return c.Figure(runs)
}

// panelsOf is the panels that draw gives for some formulas.
func panelsOf(t *testing.T, s service.Setup, c Curves, plot ...string) []chart.Panel {
	t.Helper()
	figure, _, err := draw(t, s, c, service.LinesRequest{Plot: plot})
	return must(figure, err).Panels
}

func TestCurvesShareLinesOutAmongPanels(t *testing.T) {
	const x, y, slowX, slowY = "[0 1 2] [16 8 4]", "[0 1 2] [0 8 12]", "[0 1 2] [16 12 9]", "[0 1 2] [0 4 7]"
	for _, c := range []struct {
		scenario, panels string
		want             []string
	}{
		{"base", "auto", []string{": X " + x + "; Y " + y}},
		{"all", "auto", []string{"X: base " + x + "; slow " + slowX, "Y: base " + y + "; slow " + slowY}},
		{"all", "scenario", []string{"base: X " + x + "; Y " + y, "slow: X " + slowX + "; Y " + slowY}},
		{"all", "one", []string{": X, base " + x + "; X, slow " + slowX + "; Y, base " + y + "; Y, slow " + slowY}},
	} {
		var got []string
		for _, p := range panelsOf(t, setup(decay, c.scenario), Curves{Panels: c.panels}) {
			got = append(got, p.Title+": "+linesOf(p))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s by %s: got %q, want %q", c.scenario, c.panels, got, c.want)
		}
	}
}

// In ten days I grows by about e, so S is 100,000 times as high.
func TestCurvesLeadWithTheInfectiousOnTheirOwnScale(t *testing.T) {
	const text = "state S = 1e6, I = 4; infect infection: S -> I = 0.3 * S * I / 1e6; flow recovery: I -> = 0.2 * I; time 0 to 10"
	figure, lead, err := draw(t, setup(text), Curves{}, service.LinesRequest{})
	if err != nil || len(figure.Panels) != 2 || figure.Panels[lead].Title != "I" {
		t.Errorf("got %+v, the lead %d and %v", figure, lead, err)
	}
	equal(t, len(panelsOf(t, setup(text), Curves{Log: true})), "1")
}

func TestCurvesInAPhasePlane(t *testing.T) {
	curves := Curves{Phase: true, Guides: map[string][]chart.Guide{"X": {{Label: "threshold", Value: 5}}}}
	figure, _, err := draw(t, setup(decay), curves, service.LinesRequest{Phase: "X,Y"})
	panel := must(figure, err).Panels[0]
	equal(t, figure.X.Label+", "+panel.Y.Label, "X (people), Y (people)")
	equal(t, linesOf(panel), "[16 8 4] [0 8 12]")
	if want := []chart.Guide{{Label: "threshold", Value: 5, Vertical: true}}; !slices.Equal(panel.Guides, want) {
		t.Errorf("got the guides %v", panel.Guides)
	}
}

func TestCurvesShadeRules(t *testing.T) {
	panels := panelsOf(t, setup(decay+"scenario pause { from 0.5 to 1.5: k = 0 }", "base", "pause"), Curves{Panels: "scenario"})
	if want := []chart.Span{{Label: "pause: k = 0", From: 0.5, To: 1.5}}; panels[0].Spans != nil || !slices.Equal(panels[1].Spans, want) {
		t.Errorf("got %v and %v", panels[0].Spans, panels[1].Spans)
	}
}

func TestCurvesRefuseTooManyPanels(t *testing.T) {
	const text = "group a = [a, b, c, d, e]; group b = [f, g, h, i, j]; state X[a, b] = 1; time 0 to 1"
	_, _, err := draw(t, setup(text), Curves{Panels: "series"}, service.LinesRequest{Plot: []string{"X"}})
	if err == nil || !strings.Contains(err.Error(), "25 panels") {
		t.Errorf("got %v", err)
	}
}

// The quantile q of 0, 1, …, 40 is 40 q.
func TestBands(t *testing.T) {
	s, runs := simulate(t, setup("state X = 5; time 0 to 1"), service.Recording{Table: service.Rows})
	var summariser batch.Summariser
	for k := range 41 {
		run := runs[0]
		run.Result = &sim.Result{Rows: []float64{5, float64(k)}}
		summariser.Add(run)
	}
	figure, _, err := Curves{Model: s.Model}.Bands([]batch.Summary{summariser.Take()})
	line := must(figure, err).Panels[0].Lines[0]
	equal(t, fmt.Sprintf("%.6g %.6g", line.Y, line.Bands), "[5 20] [{[5 1] [5 39]} {[5 10] [5 30]}]")
}

func TestPeakMark(t *testing.T) {
	dated := parse(chain).Time
	times := []float64{0, 1, 2, 3}
	want := []chart.Mark{{Label: "I peaks at 9 on 2020-03-01", X: 2, Y: 9}}
	if got := peakMark(dated, "I", chart.Line{X: times, Y: []float64{1, 5, 9, 2}}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for _, noPeak := range [][]float64{{1, 2, 3, 4}, {4, 3, 2, 1}, {1, 5, 5, 1}, {1, 1.0001, 1, 1}} {
		equal(t, peakMark(dated, "I", chart.Line{X: times, Y: noPeak}), "[]")
	}
}
