// Package series reads tables as people save them, and never guesses in silence.
//
// A file passes through layers: bytes become text (decode.go), text or a
// workbook becomes a grid of cells (split.go, workbook.go), the table is cut out
// of its titles and footnotes (layout.go), and its columns are parsed, each as a
// whole (number.go, date.go). Labels, Array, Table and Series (series.go) stand
// on those, and Curve on Series. What is ambiguous is an error that says how to
// settle it; what is guessed or left out is a note.
package series

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/io/charset"
	"github.com/kermack/kermack/internal/text/note"
)

const (
	// MaxBytes is the size of the largest file that Parse reads, and of the largest workbook once unpacked.
	MaxBytes = 256 << 20
	// MaxCells is the most cells that a file may have, empty ones included.
	MaxCells = 30_000_000
)

// File is the table found in a file. Its methods gather notes, so it is for one goroutine at a time.
type File struct {
	name      string
	separator byte  // 0 in a workbook or a single column
	table     grid  // the header, if there is one, and the body
	comments  []int // the lines of comments that are shaped like rows
	notes     note.List
	topics    map[string]bool   // of the notes
	used      map[notation]bool // whether some cell proves it, once that is known
	hints
}

// hints is what flags say of a file's form. The zero value leaves all to the file.
type hints struct {
	hasFlags bool // so messages may offer them
	sheet    string
	order    *dateOrder
	weeks    *weekSystem
	decimal  notation
}

// Parse reads delimited text or the first sheet of an xlsx workbook, told apart by content. name is for messages.
func Parse(name string, raw []byte) (*File, error) { return parse(name, raw, hints{}) }

func parse(name string, raw []byte, h hints) (*File, error) {
	f := &File{name: name, hints: h, topics: map[string]bool{}, used: map[notation]bool{}}
	rows, err := f.read(raw)
	if err != nil {
		return nil, err
	}
	if f.table, err = f.findTable(rows); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *File) read(raw []byte) (grid, error) {
	switch {
	case len(raw) > MaxBytes:
		return nil, f.errorf(0, "the file is larger than %d MB; keep only the rows and columns that you need", MaxBytes>>20)
	case bytes.HasPrefix(raw, []byte("PK\x03\x04")):
		return f.readWorkbook(raw)
	case bytes.HasPrefix(raw, []byte("\xd0\xcf\x11\xe0")):
		return nil, f.errorf(0, "this is an old .xls workbook, or one with a password; save it as a plain .xlsx or as CSV")
	case f.sheet != "":
		return nil, flagErrorf("--sheet: %s is not a workbook, so it has no sheets", f.name)
	}
	text, legacy, err := charset.Decode(raw)
	if err != nil {
		return nil, f.errorf(0, "this is neither text nor an xlsx workbook; save it as CSV or .xlsx")
	}
	if legacy {
		f.notef(0, "not UTF-8, so read as Windows-1252; if letters look wrong, save it as UTF-8")
	}
	return f.split(text)
}

// Notes lists the guesses and omissions of Parse and of the calls since, each led by the file's name.
func (f *File) Notes() note.List { return f.notes }

func (f *File) notef(line int, format string, args ...any) {
	n := note.Infof(note.Guess, format, args...).At(note.Place{File: f.name, Line: line})
	f.noteOnce(n.String(), n)
}

// noteOnce adds a note, unless there is one on that topic.
func (f *File) noteOnce(topic string, n note.Note) {
	if !f.topics[topic] {
		f.topics[topic], f.notes = true, append(f.notes, n)
	}
}

// noteMark tells once how a point or a comma is read, however many columns have it.
func (f *File) noteMark(mark notation, line int, format string, args ...any) {
	f.noteOnce(mark.String()+format, note.Infof(note.Guess, format, args...).At(note.Place{File: f.name, Line: line}))
}

func (f *File) errorf(line int, format string, args ...any) error {
	return errors.New(f.place(line) + fmt.Sprintf(format, args...))
}

// advice picks the way to mend a fault: a flag where there are flags, or else a change to the file.
func (f *File) advice(flag, change string) string {
	if f.hasFlags {
		return flag
	}
	return change
}

func (f *File) tooManyCells() error {
	return f.errorf(0, "the file has more than %d million cells; keep only the rows and columns that you need", MaxCells/1_000_000)
}

// place starts a message about a line, or about the whole file if line is 0.
func (f *File) place(line int) string {
	if line == 0 {
		return f.name + ": "
	}
	return f.name + ":" + strconv.Itoa(line) + ": "
}

// quote makes a cell's text short and safe enough for a message.
func quote(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return strconv.Quote(text)
}

// list quotes the first few of texts.
func list(texts []string) string { return listOf(texts, 8, quote) }

func listOf[T any](items []T, most int, write func(T) string) string {
	var shown []string
	for _, item := range items[:min(len(items), most)] {
		shown = append(shown, write(item))
	}
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(items)-most)
	}
	return strings.Join(shown, ", ")
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
