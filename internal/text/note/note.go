// Package note is what kermack has to tell besides its answer: notes, warnings and errors.
//
// Each is a value, with a Kind and a Severity for programs, and a place, a text and a hint
// for people. No code reads the English of another: it decides by the kind.
//
// The text and the hint are formats, as for fmt.Sprintf. An argument may be an option.Option or an
// option.Choice, which stays unworded until an interface says the note in its own terms:
//
//	n := note.Infof(note.StillRising, "%s is still rising", name).Hintf("run longer with %v", option.To)
//	n.Say(wording.Flags) // peak is still rising: run longer with --to
package note

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/text/option"
)

// Severity says how much a note matters.
type Severity int

// The severities, in rising order.
const (
	Info    Severity = iota // tells what was done or assumed
	Warning                 // should stop someone from relying on the result
	Failure                 // there is no result
)

// Place is a place in a file. What is unknown is zero.
type Place struct {
	File         string
	Line, Column int // from 1; the column counts characters
}

func (p Place) String() string {
	switch {
	case p.Column > 0:
		return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
	case p.Line > 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return p.File
}

// Note is one thing to tell.
type Note struct {
	Kind     Kind
	Severity Severity
	Place    Place
	Excerpt  string // the line of that place over a caret, if it is in a model
	Text     Phrase // what was found, or done
	Hint     Phrase // what the user can do about it, if anything
}

// Infof makes a note of the least severity.
func Infof(kind Kind, format string, args ...any) Note {
	return Note{Kind: kind, Text: Phrasef(format, args...)}
}

// Warnf makes a warning.
func Warnf(kind Kind, format string, args ...any) Note {
	return Note{Kind: kind, Severity: Warning, Text: Phrasef(format, args...)}
}

// Hintf returns the note with a hint.
func (n Note) Hintf(format string, args ...any) Note {
	n.Hint = Phrasef(format, args...)
	return n
}

// At returns the note with a place.
func (n Note) At(place Place) Note {
	n.Place = place
	return n
}

// In returns the note as one that holds only in some scenarios.
func (n Note) In(scenarios string) Note {
	n.Text = Phrasef("in %s, %v", scenarios, n.Text)
	return n
}

// Say writes the place, the text and the hint as one sentence.
func (n Note) Say(wording option.Wording) string {
	sentence := n.Text.Say(wording)
	if !n.Hint.IsEmpty() {
		separator := ": "
		if n.Place.File != "" || strings.Contains(sentence, separator) {
			separator = "; "
		}
		sentence += separator + n.Hint.Say(wording)
	}
	if n.Place.File != "" {
		sentence = n.Place.String() + ": " + sentence
	}
	return sentence
}

// Diagnostic writes the note as a compiler would, for an editor to follow: the place and the text, and on further lines the excerpt and the hint.
func (n Note) Diagnostic(wording option.Wording) string {
	text := n.Text.Say(wording)
	if n.Severity == Warning {
		text = "warning: " + text
	}
	if n.Place.File != "" {
		text = n.Place.String() + ": " + text
	}
	if n.Excerpt != "" {
		text += "\n" + n.Excerpt
	}
	if !n.Hint.IsEmpty() {
		text += "\n    " + n.Hint.Say(wording)
	}
	return text
}

func (n Note) String() string { return n.Say(option.Neutral) }

// Equal reports whether two notes tell the same.
func (n Note) Equal(other Note) bool {
	return n.Kind == other.Kind && n.Place == other.Place && n.Text.neutral == other.Text.neutral && n.Hint.neutral == other.Hint.neutral
}

// List is some notes, in the order in which they arose.
type List []Note

// Add appends those of the notes that the list lacks.
func (l *List) Add(notes ...Note) {
	for _, n := range notes {
		if !slices.ContainsFunc(*l, n.Equal) {
			*l = append(*l, n)
		}
	}
}

// Has reports whether any note is of a kind.
func (l List) Has(kind Kind) bool {
	return slices.ContainsFunc(l, func(n Note) bool { return n.Kind == kind })
}

// Say writes each note as a sentence.
func (l List) Say(wording option.Wording) (sentences []string) {
	for _, n := range l {
		sentences = append(sentences, n.Say(wording))
	}
	return sentences
}
