package present

import (
	"regexp"
	"testing"

	"github.com/kermack/kermack/internal/service"
)

func tallyText(t *testing.T, request service.SweepRequest) string {
	t.Helper()
	s, runs := sweep(t, request)
	tally := NewTally(s.Job, 1, s.Summarised)
	for _, run := range runs {
		tally.Add(run)
	}
	return tally.Text()
}

func TestTallyListsFewRuns(t *testing.T) {
	text := tallyText(t, service.SweepRequest{Setup: setup(decay), Vary: []string{"k=0.25,-1,0.5"}})
	hasLines(t, text, "scenario k left", "base 0.25 9", "base -1 failed", "base 0.5 4")
}

// The numbers 0, 1, …, 100 have the mean 50 and the sd √(101 · 102 / 12) = 29.30. Of each, 1/4 is left, or under slow 9/16.
func TestTallySumsUpManyRuns(t *testing.T) {
	text := tallyText(t, service.SweepRequest{Setup: setup(decay, "all"), Vary: []string{"n=0:100"}, Steps: new(101)})
	hasLines(t, text, "scenario measure least mean greatest sd values", "base left 0 12.5 25 7.325 101")
	if !regexp.MustCompile(`slow +left +0 +28\.1[23] +56\.25 +16\.48 +101`).MatchString(text) { // the mean is 28.125
		t.Errorf("got\n%s", text)
	}
}
