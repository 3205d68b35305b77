package kermack

import (
	"context"
	"errors"
	"fmt"

	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Severity says how much a Note matters.
type Severity int

// The severities, in rising order.
const (
	Info    Severity = iota // tells what was done or assumed
	Warning                 // should stop someone from relying on the result
	Failure                 // there is no result
)

// Position is a place in a model or a data file. What is unknown is zero.
type Position struct {
	File         string // or the option whose text has the fault, as in "Vary"
	Line, Column int    // from 1; the column counts characters
}

// Note is one thing that there is to tell: a note, a warning, or a fault.
type Note struct {
	// Kind says what it is about, as in "still-rising". docs/api.md lists the kinds. Decide by this, since the words may change.
	Kind     string
	Severity Severity
	Position Position
	Text     string // what was found, or done
	Hint     string // what can be done about it; "" if nothing
}

// String writes the position, the text and the hint as one sentence.
func (n Note) String() string {
	return note.Infof("", "%s", n.Text).Hintf("%s", n.Hint).At(note.Place(n.Position)).String()
}

func newNote(n note.Note) Note {
	return Note{
		Kind:     string(n.Kind),
		Severity: Severity(n.Severity),
		Position: Position(n.Place),
		Text:     n.Text.Say(wording.Fields),
		Hint:     n.Hint.Say(wording.Fields),
	}
}

func remarks(notes note.List) (all []Note) {
	for _, n := range notes {
		all = append(all, newNote(n))
	}
	return all
}

func sentences(notes note.List) []string { return notes.Say(wording.Fields) }

// Error is why something could not be done. Find it with errors.As.
type Error struct {
	// Kind is "usage" if the call is to blame, and otherwise "bad-model", "bad-data", "bad-fit" or "other".
	Kind string
	// Faults has one entry or, for a model's text, one for each of its faults.
	Faults []Note

	cause error
}

func (e *Error) Error() string {
	if e.cause == nil { // it was not made by this package
		return fmt.Sprint(e.Faults)
	}
	return note.Say(e.cause, wording.Fields)
}

// Unwrap returns the cause, so that errors.Is can find one such as fs.ErrNotExist.
func (e *Error) Unwrap() error { return e.cause }

// newError makes an *Error of any error but nil and that of a context.
func newError(err error) error {
	if err == nil || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return &Error{Kind: string(note.KindOf(err)), Faults: remarks(note.Of(err)), cause: err}
}
