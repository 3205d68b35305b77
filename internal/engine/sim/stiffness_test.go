package sim

import (
	"fmt"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

// The eigenvalues of the exchange between A and B are 0 and −2k.
func TestDetectStiffness(t *testing.T) {
	for k, want := range map[float64]bool{1: false, 1e6: true} {
		t.Run(fmt.Sprint("k=", k), func(t *testing.T) {
			model := fmt.Sprintf("param k = %v; state A = 1000, B; flow a: A -> B = k * A; flow b: B -> A = k * B; time 0 to 100", k)
			notes := runAlone(t, newTestPlan(t, model, Options{})).Notes
			if notes.Has(note.MethodChosen) != want {
				t.Errorf("got the notes %v, want a switch: %v", notes, want)
			}
		})
	}
}
