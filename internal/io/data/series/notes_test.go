package series

import (
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

func TestNoteKinds(t *testing.T) {
	for file, want := range map[string]note.Kind{
		"date,n|3/13/20,1":            note.Guess,
		"date,n|2020-03-13,1|Total,1": note.LeftOut,
		"date,n|2020-03-13 18:00,1":   note.Altered,
		"date,n|2020-03-13,-1":        note.SuspectData,
	} {
		t.Run(string(want), func(t *testing.T) {
			s, err := read(file, Selection{})
			must(t, err)
			if len(s.Notes) != 1 || s.Notes[0].Kind != want || s.Notes[0].Place.File != "f.csv" {
				t.Errorf("got %#v", s.Notes)
			}
		})
	}
}
