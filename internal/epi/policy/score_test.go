package policy

import (
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/engine/sim"
)

// The measures are the objective, and then the truth and the margin of each of two constraints.
func TestScore(t *testing.T) {
	for _, c := range []struct {
		name      string
		runs      int
		measures  []float64
		violation float64
		met       []bool
	}{
		{"feasible", 1, []float64{7, 1, 50, 1, 1}, 0, []bool{true, true}},
		{"scaled margins add up", 1, []float64{7, 0, -50, 0, -1}, 0.5 + 0.25, []bool{false, false}},
		{"strict inequality", 1, []float64{7, 1, 50, 0, 0}, 1 / never, []bool{true, false}},
		{"means of many runs", 10, []float64{7, 0.6, 50, 0.4, -1}, 0.25, []bool{true, false}},
	} {
		t.Run(c.name, func(t *testing.T) {
			g := newGoal(t, distancing, "u", "u", "peak(i) <= 0.1", "final(r) < 0.5")
			g.Maximise = true
			g.Job.Runs = c.runs
			g.marginScales = []float64{100, 4}
			score, met := g.score(c.measures)
			if score.Violation != c.violation || score.Objective != -7 || !slices.Equal(met, c.met) {
				t.Errorf("got %+v and %v, want the violation %v and %v", score, met, c.violation, c.met)
			}
		})
	}
}

func TestMedianMargins(t *testing.T) {
	g := newGoal(t, distancing, "u", "u", "peak(i) <= 0.1", "final(r) < 0.5")
	var results []sim.Result
	for _, margin := range []float64{-9, 0, 2, never, -4} {
		results = append(results, sim.Result{Measures: []float64{7, 1, margin, 1, 0}})
	}
	if got := g.medianMargins(results); !slices.Equal(got, []float64{4, 1}) {
		t.Errorf("got %v", got)
	}
}
