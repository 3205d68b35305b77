package service

import (
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

// With k = 1, B is 1000 t exp(−t), which peaks at 1000 / e = 367.9 between the rows.
const coarseChain = "param k = 1 in [0.5, 1.5]; state A = 1000, B; flow a: A -> B = k * A; flow b: B -> = B; time 0 to 9 every 3"

func TestPeaksBetweenRowsAreToldOnce(t *testing.T) {
	const measured = coarseChain + "; measure top = peak(B)"
	notesOf := func(s *Simulation, err error) note.List {
		collect(t, must(s, err))
		return s.Notes()
	}
	measures := Recording{Table: Measures}
	stochastic := setupOf(measured)
	stochastic.Method = "gillespie"
	for name, notes := range map[string]note.List{
		"run":         notesOf(caller.PlanRun(RunRequest{Setup: setupOf(measured), Recording: measures})),
		"states":      notesOf(caller.PlanRun(RunRequest{Setup: setupOf(coarseChain), Recording: Recording{Overview: true, StatePeaks: true}})),
		"ensemble":    notesOf(caller.PlanRun(RunRequest{Setup: stochastic, Repeats: Repeats{Runs: new(5)}, Recording: measures})),
		"sweep":       notesOf(caller.PlanSweep(SweepRequest{Setup: setupOf(measured), Vary: []string{"k"}, Recording: measures})),
		"sensitivity": must(caller.Sensitivity(t.Context(), SensitivityRequest{Setup: setupOf(measured), Samples: new(64)})).Notes,
	} {
		told := 0
		for _, n := range notes {
			if n.Kind == note.CoarseRows && strings.Contains(n.String(), "reaches 367.9") {
				told++
			}
		}
		if told != 1 {
			t.Errorf("%s: got %v", name, notes)
		}
	}
	if notes := notesOf(caller.PlanRun(RunRequest{Setup: setupOf(measured), Recording: Recording{Table: Rows}})); notes.Has(note.CoarseRows) {
		t.Errorf("rows show no peak, but have the notes %v", notes)
	}
}
