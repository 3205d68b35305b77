package sim

import (
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

func TestRationing(t *testing.T) {
	checkClosedForms(t, []closedForm{
		{
			name:  "doses stop when nobody is left",
			model: "state S = 1000, V, W; flow jab: S -> V = 300; flow again: V -> W = 500; let r = rate(again); time 0 to 5",
			want:  numbers{"W@3": 900, "S@4": 0, "V@4": 0, "W@5": 1000, "jab@4": 100, "r@2": 300, "r@5": 0},
		},
		{
			name:  "an empty state passes on what comes in, and fills again",
			model: "state S = 10, V; flow in: -> S = steps(0: 2, 5: 20); flow jab: S -> V = 12; time 0 to 6",
			want:  numbers{"S@3": 0, "V@5": 20, "S@6": 8},
		},
		{
			name:  "one group is vaccinated after another",
			model: "state A = 10, B = 100, V; flow a: A -> V = if(A > 0, 4, 0); flow b: B -> V = if(A > 0, 0, 4); time 0 to 10",
			want:  numbers{"A@3": 0, "V@10": 40},
		},
		{
			name: "empty states with flows both ways lose nobody",
			model: "state A, B, C; flow i: -> A = 1; flow a: A -> B = 500; flow b: B -> A = 500; flow c: B -> C = 2; " +
				"let all = A + B + C; time 0 to 0.1",
			want: numbers{"all@0.1": 0.1},
		},
	})
}

// 1,000 people at 300 doses a day last for 10/3 days.
func TestNoteRationing(t *testing.T) {
	const doses = "state S = 1000, V; flow jab: S -> V = 300; time 0 to 9"
	for _, c := range []struct {
		name, model, method string
		kind                note.Kind
		want                string
	}{
		{"adaptive", doses, "ode", note.EmptyState, "S is empty at time 3.33"},
		{"fixed step", doses, "euler", note.EmptyState, "S runs empty in the step from time 3"},
		{"step too long", "state S = 9; flow f: S -> = 3 * S; time 0 to 9", "euler", note.CoarseStep, "a step of 1 is too long"},
	} {
		t.Run(c.name, func(t *testing.T) {
			notes := runAlone(t, newTestPlan(t, c.model, Options{Method: c.method, Step: 1})).Notes
			if len(notes) != 1 || notes[0].Kind != c.kind || !strings.Contains(notes[0].String(), c.want) {
				t.Errorf("got %v, want one note of the kind %s with %q", notes, c.kind, c.want)
			}
		})
	}
}
