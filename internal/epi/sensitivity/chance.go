package sensitivity

import (
	"math"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// splitHalfError has the mean 0, and the variance of the Monte Carlo error in the mean of some stochastic runs.
// It is the difference between the means of their two halves, times √(n₁ n₂) / n. One run gives 0.
func splitHalfError(runs []sim.Result) float64 {
	first, second := runs[:len(runs)/2], runs[len(runs)/2:]
	if len(first) == 0 {
		return 0
	}
	return (meanMeasure(first) - meanMeasure(second)) * math.Sqrt(float64(len(first)*len(second))) / float64(len(runs))
}

// chanceShare is the share of the variance between the points that is Monte Carlo error.
func (s *Study) chanceShare() float64 {
	var sum, count float64
	for _, e := range s.chance {
		if !math.IsNaN(e) {
			sum += float64((e / s.SD) * (e / s.SD))
			count++
		}
	}
	return min(sum/max(count, 1), 1)
}

// noteChance tells where chance weakens the figures. Sobol indices are corrected for it, if there are runs enough to measure it.
func (s *Study) noteChance() {
	share := s.chanceShare()
	switch {
	case s.Job.Runs < 2:
		s.Notes.Add(note.Infof(note.Imprecise, "with one run at each point, the figures count chance as a part of the variance of %s", s.Measure.Name).
			Hintf("take more %v", option.Runs))
	case s.Method == PRCC && share > 0.1:
		s.Notes.Add(note.Infof(note.Imprecise, "chance makes %.0f%% of the variance of %s between the points, which weakens the correlations",
			100*share, s.Measure.Name).Hintf("take more %v", option.Runs))
	}
}
