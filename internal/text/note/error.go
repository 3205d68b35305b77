package note

import (
	"errors"
	"strings"

	"github.com/kermack/kermack/internal/text/option"
)

// Error is a note that ends the work.
type Error struct{ Note Note }

// Errorf makes an error. To add context to one, wrap it with fmt.Errorf and %w as usual.
func Errorf(kind Kind, format string, args ...any) *Error {
	return &Error{Note{Kind: kind, Severity: Failure, Text: Phrasef(format, args...)}}
}

// Hintf adds the way to mend the fault.
func (e *Error) Hintf(format string, args ...any) *Error {
	return &Error{e.Note.Hintf(format, args...)}
}

// At adds the place of the fault.
func (e *Error) At(place Place) *Error { return &Error{e.Note.At(place)} }

func (e *Error) Error() string { return e.Note.String() }

// Say implements Teller.
func (e *Error) Say(wording option.Wording) string { return e.Note.Say(wording) }

// Notes implements Teller.
func (e *Error) Notes() List { return List{e.Note} }

// A Teller is an error that is made of notes: an Error, or the diagnostics of a model's text.
type Teller interface {
	error // which is Say(option.Neutral)
	Say(option.Wording) string
	Notes() List
}

// tellers finds the Tellers that an error is or wraps.
func tellers(err error) (found []Teller) {
	switch err := err.(type) { //nolint:errorlint // this is the walk that errors.As makes, but it finds all
	case Teller:
		return []Teller{err}
	case interface{ Unwrap() error }:
		return tellers(err.Unwrap())
	case interface{ Unwrap() []error }:
		for _, inner := range err.Unwrap() {
			found = append(found, tellers(inner)...)
		}
	}
	return found
}

// Say writes any error, with the options that it mentions in some wording.
func Say(err error, wording option.Wording) string {
	text := err.Error()
	for _, teller := range tellers(err) {
		text = strings.Replace(text, teller.Error(), teller.Say(wording), 1)
	}
	return text
}

// Of lists the faults in an error. An error that is not made of notes is one fault of the kind Other.
func Of(err error) (faults List) {
	for _, teller := range tellers(err) {
		faults = append(faults, teller.Notes()...)
	}
	if faults == nil && err != nil {
		return Errorf(Other, "%v", err).Notes()
	}
	return faults
}

// FirstLine cuts an error down to its first line, to be quoted in a note.
func FirstLine(err error) error { return firstLine{err} }

type firstLine struct{ err error }

func (f firstLine) Error() string { return f.Say(option.Neutral) }
func (f firstLine) Notes() List   { return Of(f.err) }

func (f firstLine) Say(wording option.Wording) string {
	line, _, _ := strings.Cut(Say(f.err, wording), "\n")
	return line
}

// usage marks an error as a fault of the request.
type usage struct{ error }

func (u usage) Unwrap() error { return u.error }

// AsUsage blames the request for an error, whatever its own kind, as when a formula given as an option does not parse. It leaves nil as it is.
func AsUsage(err error) error {
	if err == nil {
		return nil
	}
	return usage{err}
}

// KindOf gives the kind of an error as a whole: Usage if the request is to blame, and otherwise that of its first fault.
func KindOf(err error) Kind {
	if _, blamed := errors.AsType[usage](err); blamed {
		return Usage
	}
	return Of(err)[0].Kind
}
