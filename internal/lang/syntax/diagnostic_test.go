package syntax

import (
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

func TestDiagnosticError(t *testing.T) {
	_, errors := Parse("m.epi", "# β\nlet β = 2 ** 3\n")
	want := "m.epi:2:11: ** is not an operator\n    let β = 2 ** 3\n              ^\n    write a power with ^"
	if got := errors.Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestDiagnosticKeepsOptions(t *testing.T) {
	d := Errorf(Pos{}, "%v", note.Errorf(note.BadData, "try %v", option.Since)).Appendf(" or %v", option.Until)
	got := d.Say(func(c option.Choice) string { return strings.ToUpper(string(c.Option)) })
	if want := "try SINCE or UNTIL"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDiagnosticsSorted(t *testing.T) {
	source := newSource("m.epi", "a\nb")
	first, second := Pos{source, 0}, Pos{source, 2}
	notes := Diagnostics{Warnf(second, "y"), Errorf(first, "x"), Warnf(second, "y")}.Sorted().Notes()
	if got, want := notes.Say(option.Neutral), []string{"m.epi:1:1: x", "m.epi:2:1: y"}; !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
	if notes[0].Kind != note.BadModel || notes[1].Kind != note.SuspectModel {
		t.Errorf("got the kinds %s and %s", notes[0].Kind, notes[1].Kind)
	}
}
