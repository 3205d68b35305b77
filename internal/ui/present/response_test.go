package present

import (
	"fmt"
	"math"
	"testing"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/ui/chart"
)

func response(t *testing.T, request service.SweepRequest) *chart.Figure {
	t.Helper()
	s, runs := sweep(t, request)
	return must(Response{}.Figure(s.Job, runs))
}

func TestResponseDrawsLinesAlongTheLongestAxis(t *testing.T) {
	f := response(t, service.SweepRequest{Setup: setup(decay), Vary: []string{"n=16,32", "k=0.5,-1,0.25"}})
	equal(t, f.X.Label, "k: rate of loss")
	equal(t, linesOf(f.Panels[0]), "n = 16 [-1 0.25 0.5] [NaN 9 4]; n = 32 [-1 0.25 0.5] [NaN 18 8]")
}

func TestResponseKeepsApartLinesWhoseLabelsAreAlike(t *testing.T) {
	f := response(t, service.SweepRequest{Setup: setup(decay), Vary: []string{"n=16,16.0001", "k=0,0.25,0.5"}})
	equal(t, len(f.Panels[0].Lines), "2")
}

func TestResponseDrawsASampleAgainstEachParameter(t *testing.T) {
	f := response(t, service.SweepRequest{Setup: setup(decay), Vary: []string{"k", "n=1:100"}, Samples: new(8)})
	byK, byN := f.Panels[0].Lines[0], f.Panels[1].Lines[0]
	equal(t, []any{f.Panels[0].X.Label, f.Panels[1].X.Label, len(byK.X), byK.Style == chart.Points}, "[k n 8 true]")
	for i, k := range byK.X {
		if want := byN.X[i] * (1 - k) * (1 - k); math.Abs(byK.Y[i]-want) > 1e-12 || byN.Y[i] != byK.Y[i] {
			t.Errorf("point %d is at %v and %v, want %v", i, byK.Y[i], byN.Y[i], want)
		}
	}
}

func TestResponseDrawsAGridAsAHeatMap(t *testing.T) {
	f := response(t, service.SweepRequest{Setup: setup(decay), Vary: []string{"k=0.75,0.5,0.25,0,-1", "n=16:80"}, Steps: new(5)})
	heat := f.Panels[0].Heat
	equal(t, fmt.Sprint(heat.X, heat.Y), "[-1 0 0.25 0.5 0.75] [16 32 48 64 80]")
	equal(t, heat.Values, "[[NaN 16 9 4 1] [NaN 32 18 8 2] [NaN 48 27 12 3] [NaN 64 36 16 4] [NaN 80 45 20 5]]")
}
