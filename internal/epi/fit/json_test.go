package fit

import (
	"bytes"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

// savedFit fits r to 13 arrivals in 4 days, in a scenario that doubles it.
func savedFit(t *testing.T) (*Fit, []byte) {
	t.Helper()
	m := arrivals(t, "in [0, 50]")
	s := epitest.Series(t, "day,y,z;2,4,1;4,<5,2;6,9,3")
	p := newProblem(t, MLE, m, s, "r")
	p.Job.Scenarios = m.Scenarios[1:]
	epitest.Check(t, p.Match(s))
	f := solve(t, p)
	saved, err := f.Record().JSON()
	epitest.Check(t, err)
	return f, saved
}

func TestOpenGivesWhatWasSaved(t *testing.T) {
	f, saved := savedFit(t)
	epitest.WantNear(t, "r", f.Parameters[0].Estimate, 13./4/2, 1e-3)
	opened, err := Open(t.Context(), "fit.json", saved, f.Model)
	epitest.Check(t, err)
	again, err := opened.Record().JSON()
	epitest.Check(t, err)
	if !bytes.Equal(again, saved) {
		t.Errorf("saved\n%.900s\nand then\n%.900s", saved, again)
	}
}

func TestOpenErrors(t *testing.T) {
	f, saved := savedFit(t)
	for _, c := range []struct{ name, old, edited, words string }{
		{"later format", `"format": 1`, `"format": 2`, "install a later one"},
		{"not JSON", `{`, `[`, "not a whole fit, as fit <out fit.json> writes it: "},
		{"no draws", `"draws"`, `"other"`, "not a whole fit"},
		{"an extra time", `"times": [`, `"times": [0,`, "not a whole fit"},
		{"edited data", `"values": [4`, `"values": [40`, "the fit has been edited"},
		{"unknown parameter", `"r":`, `"q":`, "has no parameter q"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := Open(t.Context(), "fit.json", bytes.ReplaceAll(saved, []byte(c.old), []byte(c.edited)), f.Model)
			if err == nil || note.KindOf(err) != note.BadFit || !strings.Contains(err.Error(), c.words) {
				t.Errorf("got %v, want a bad fit with %q", err, c.words)
			}
		})
	}
}
