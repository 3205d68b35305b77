package syntax

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// Source is a text that positions point into.
type Source struct {
	Name       string
	text       []rune
	lineStarts []int // the offset at which each line begins
}

func newSource(name, text string) *Source {
	s := &Source{Name: name, text: []rune(text), lineStarts: []int{0}}
	for i, r := range s.text {
		if r == '\n' {
			s.lineStarts = append(s.lineStarts, i+1)
		}
	}
	return s
}

// Pos is a place in a source. The zero Pos is no place.
type Pos struct {
	source *Source
	offset int // in characters
}

// IsValid reports whether p is a place at all.
func (p Pos) IsValid() bool { return p.source != nil }

// Line returns the line of p, from 1.
func (p Pos) Line() int {
	line, _ := slices.BinarySearch(p.source.lineStarts, p.offset+1)
	return line
}

// Column returns the column of p in characters, from 1.
func (p Pos) Column() int { return p.offset - p.source.lineStarts[p.Line()-1] + 1 }

func (p Pos) String() string {
	return fmt.Sprintf("%s:%d:%d", p.source.Name, p.Line(), p.Column())
}

// excerpt shows the line of p, or the part of a long one near p, over a caret.
func (p Pos) excerpt() string {
	const maxContext = 80 // characters on each side
	text := p.source.text
	var line, indent strings.Builder
	first := max(p.offset-p.Column()+1, p.offset-maxContext)
	end := min(len(text), p.offset+maxContext)
	for i := first; i < end && text[i] != '\n'; i++ {
		r := text[i]
		if !unicode.IsGraphic(r) {
			r = ' '
		}
		line.WriteRune(r)
		if i < p.offset {
			indent.WriteByte(' ')
		}
	}
	return fmt.Sprintf("    %s\n    %s^", line.String(), indent.String())
}

// Diagnostic is an error or a warning about a place in a model.
type Diagnostic struct {
	Pos     Pos
	Text    note.Phrase // what is wrong
	Hint    note.Phrase // how to mend it
	Kind    note.Kind   // if it is not note.BadModel or, for a warning, note.SuspectModel
	Warning bool
}

// Errorf makes an error at pos. Its arguments are as for note.Phrasef.
func Errorf(pos Pos, format string, args ...any) *Diagnostic {
	return &Diagnostic{Pos: pos, Text: note.Phrasef(format, args...)}
}

// Warnf makes a warning at pos.
func Warnf(pos Pos, format string, args ...any) *Diagnostic {
	d := Errorf(pos, format, args...)
	d.Warning = true
	return d
}

// Appendf adds to the text of d, and returns d.
func (d *Diagnostic) Appendf(format string, args ...any) *Diagnostic {
	d.Text = note.Phrasef("%v%v", d.Text, note.Phrasef(format, args...))
	return d
}

// Hintf sets the hint of d, and returns d.
func (d *Diagnostic) Hintf(format string, args ...any) *Diagnostic {
	d.Hint = note.Phrasef(format, args...)
	return d
}

// Note is the diagnostic as a note.
func (d *Diagnostic) Note() note.Note {
	n := note.Note{Kind: cmp.Or(d.Kind, note.BadModel), Severity: note.Failure, Text: d.Text, Hint: d.Hint}
	if d.Warning {
		n.Kind = cmp.Or(d.Kind, note.SuspectModel)
		n.Severity = note.Warning
	}
	if d.Pos.IsValid() {
		n.Place = note.Place{File: d.Pos.source.Name, Line: d.Pos.Line(), Column: d.Pos.Column()}
		n.Excerpt = d.Pos.excerpt()
	}
	return n
}

// Notes implements note.Teller.
func (d *Diagnostic) Notes() note.List { return note.List{d.Note()} }

func (d *Diagnostic) Error() string { return d.Say(option.Neutral) }

// Say implements note.Teller.
func (d *Diagnostic) Say(wording option.Wording) string { return d.Note().Diagnostic(wording) }

// Diagnostics is everything that was found in one text.
type Diagnostics []*Diagnostic

// Sorted returns the diagnostics in the order of the text, each once.
func (ds Diagnostics) Sorted() Diagnostics {
	ds = slices.Clone(ds)
	slices.SortStableFunc(ds, func(a, b *Diagnostic) int { return cmp.Compare(a.Pos.offset, b.Pos.offset) })
	return slices.CompactFunc(ds, func(a, b *Diagnostic) bool { return a.Pos == b.Pos && a.Text.String() == b.Text.String() })
}

// Err returns the diagnostics as an error, or nil if there are none.
func (ds Diagnostics) Err() error {
	if len(ds) == 0 {
		return nil
	}
	return ds.Sorted()
}

// Notes implements note.Teller.
func (ds Diagnostics) Notes() (notes note.List) {
	for _, d := range ds {
		notes = append(notes, d.Note())
	}
	return notes
}

func (ds Diagnostics) Error() string { return ds.Say(option.Neutral) }

// Say implements note.Teller.
func (ds Diagnostics) Say(wording option.Wording) string {
	var shown []string
	for _, d := range ds[:min(len(ds), MaxErrors)] {
		shown = append(shown, d.Say(wording))
	}
	if len(ds) > MaxErrors {
		shown = append(shown, fmt.Sprintf("(only the first %d are shown)", MaxErrors))
	}
	return strings.Join(shown, "\n")
}
