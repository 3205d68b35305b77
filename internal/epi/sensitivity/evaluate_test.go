package sensitivity

import (
	"math"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

// X halves by day 4 only if k is above ln 2 / 4.
func TestEvaluateCountsMissingValues(t *testing.T) {
	s := newStudy(t, PRCC, decay, "first_time(X < 50)")
	s.Samples = 1024
	epitest.Check(t, answer(t, s))
	epitest.WantNear(t, "the runs with no value", float64(s.Missing), 1024*math.Ln2/4, 1)
	epitest.WantNote(t, s.Notes, note.NoValue, "never came")
}

// A negative flow fails a run.
func TestEvaluateCountsFailedRuns(t *testing.T) {
	s := newStudy(t, PRCC, decay, "final(X)", "k=-1:3")
	s.Samples = 256
	epitest.Check(t, answer(t, s))
	epitest.WantNear(t, "the runs with no value", float64(s.Missing), 64, 1)
	epitest.WantNote(t, s.Notes, note.FailedRuns, "of 256 runs failed")
}

func TestSummariseErrors(t *testing.T) {
	for measure, words := range map[string]string{
		"peak(X)":           "is 100 in every run",
		"first_time(X < 1)": "which is too few\nin 4096 of 4096 runs",
	} {
		t.Run(measure, func(t *testing.T) {
			epitest.WantNote(t, note.Of(answer(t, newStudy(t, PRCC, decay, measure))), note.BadModel, words)
		})
	}
}
