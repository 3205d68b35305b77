package policy

import (
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

// A run of 60 days ends before the peak of a slowed epidemic.
func TestCheckLongerRun(t *testing.T) {
	for words, g := range map[string]*Goal{
		"push the peak past the end": newGoal(t, distancing, "u", "u", "peak(i) <= 0.1"),
		"infections rise after it":   newGoal(t, distancing, "u=0:0.3", "total(infection)"),
	} {
		t.Run(words, func(t *testing.T) {
			g.Job.End = new(60.0)
			epitest.WantNote(t, answer(t, g).Notes, note.StillRising, words)
		})
	}
}

// Y is 100 k t exp(−k t), whose peak is 100 / e = 36.79 whatever k is. The faster it passes, the less the rows see of it.
func TestCheckFinerRows(t *testing.T) {
	const text = "param k = 1 in [1, 4]; state X = 100, Y; flow f: X -> Y = k * X; flow g: Y -> = k * Y; time 0 to 4"
	epitest.WantNote(t, answer(t, newGoal(t, text, "k", "peak(Y)")).Notes, note.CoarseRows, "between them it is 36.79")
}

// A negative flow fails a run.
func TestNoteSearchWithFailedRuns(t *testing.T) {
	g := answer(t, newGoal(t, "param k = 1 in [-1, 1]; state X; flow f: -> X = k; time 0 to 1", "k", "(k - 0.5)^2"))
	epitest.WantNear(t, "k", g.Point[0], 0.5, 1e-4)
	epitest.WantNote(t, g.Notes, note.FailedRuns, "were passed over")
}
