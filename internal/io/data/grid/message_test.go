package grid

import (
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

func TestRemedyOffersOptionsOnlyIfAvailable(t *testing.T) {
	for available, want := range map[bool]string{
		true:  "give <decimal point> for the first, or <decimal comma> for the second",
		false: "save the numbers with a decimal point and no thousands marks",
	} {
		f, err := Parse("f.csv", []byte("k;n\na;1,204\n"), Options{Available: available})
		must(t, err)
		_, err = numbersIn("n")(f)
		fault := note.Of(err)[0]
		if fault.Kind != note.BadData || fault.Place != (note.Place{File: "f.csv", Line: 2}) || fault.Hint.String() != want {
			t.Errorf("with options %v: got %s, %v", available, fault.Kind, fault)
		}
	}
}
