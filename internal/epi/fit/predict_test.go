package fit

import (
	"fmt"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

func TestFuture(t *testing.T) {
	f := newProblem(t, MLE, arrivals(t, "in [0, 50]"), epitest.Series(t, "day,y;7,4;14,6;21,5"), "r").Fit
	t.Run("whole periods", func(t *testing.T) {
		columns, err := f.Future(20)
		epitest.Check(t, err)
		if got, want := fmt.Sprint(columns[0].From, columns[0].Times), "[21 28] [28 35]"; got != want {
			t.Errorf("got the periods %s, want %s", got, want)
		}
	})
	t.Run("too short", func(t *testing.T) {
		_, err := f.Future(6)
		epitest.WantNote(t, note.Of(err), note.Usage, "must be at least 7")
	})
	t.Run("too long", func(t *testing.T) {
		_, err := f.Future(1e9)
		epitest.WantNote(t, note.Of(err), note.Usage, "at most 50000 periods")
	})
}
