package service

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

func TestAnalyzeNamesTheScenariosOfANote(t *testing.T) {
	setup := setupOf(sir + "scenario late { from 30: beta = 0.1 }")
	setup.Scenarios = []string{"all"}
	a := must(caller.Analyze(t.Context(), AnalyzeRequest{Setup: setup}))
	wantNear(t, "R0", a.Reports[0].R0, 2.5, 1e-9)
	wantNear(t, "R0 in fixed", a.Reports[1].R0, 2, 1e-9)
	wantKinds(t, a.Notes, note.Assumption)
	if got := a.Notes[0].String(); !strings.HasPrefix(got, "in late, ") {
		t.Error(got)
	}
}

func TestAnalyzeHeadlinesSayNothingOfTheFinalSize(t *testing.T) {
	setup := setupOf(sir + "flow waning: R -> S = R / 100\nfrom 30: beta = 0.4")
	for headlines, want := range map[bool]bool{false: true, true: false} {
		notes := must(caller.Analyze(t.Context(), AnalyzeRequest{Setup: setup, Headlines: headlines})).Notes
		if len(notes) == 0 || strings.Contains(fmt.Sprint(notes), "final size") != want {
			t.Errorf("got %q", notes)
		}
	}
}
