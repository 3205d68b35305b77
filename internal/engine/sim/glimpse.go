package sim

import (
	"math"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/text/note"
)

// glimpses follows the conditions of first_time, to find those that hold for a while between two rows, and at neither.
// It has an entry for each cell of a watch's subjects, whose values are then the margins of the conditions.
type glimpses struct {
	firstHeld []float64 // the earliest time sampled at which the margin was above its noise
	isSettled []bool    // a row has held the condition, or missed it
	isMissed  []bool
}

func newGlimpses(cells int) glimpses {
	return glimpses{make([]float64, cells), make([]bool, cells), make([]bool, cells)}
}

func (g glimpses) reset() {
	simd.Fill(g.firstHeld, math.Inf(1))
	clear(g.isSettled)
	clear(g.isMissed)
}

// seeRow takes the margin of a cell at a row, once the step that the row lies in has been sampled.
func (g glimpses) seeRow(cell int, t, margin, noise float64) {
	switch {
	case g.isSettled[cell]:
	case margin >= -noise:
		g.isSettled[cell] = true
	case g.firstHeld[cell] < t:
		g.isSettled[cell], g.isMissed[cell] = true, true
	}
}

// noteGlimpse tells if the rows miss the first time that a condition holds. Its cells begin at offset.
func (w *peakWatch) noteGlimpse(s subject, offset int) {
	var missed []int
	for cell := range s.node.Size {
		if w.glimpses.isMissed[offset+cell] {
			missed = append(missed, cell)
		}
	}
	if missed == nil {
		return
	}
	when := w.run.describe(w.roundTime(w.glimpses.firstHeld[offset+missed[0]]))
	w.run.notes.Add(note.Warnf(note.CoarseRows, "first_time misses that %s holds for a while between two rows, at about %s%s", s.cellName(missed[0]), when, andOthers(len(missed)-1)).
		Hintf("space the rows more closely with every"))
}
