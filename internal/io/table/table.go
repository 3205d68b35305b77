// Package table defines a table of results, and writes one as CSV, as JSON, or as aligned text for a terminal.
// It also has File, which replaces an output file atomically, and Record, a JSON object with ordered keys.
//
// The formats that need a large library are in the packages parquet and xlsx, so that code which only
// makes tables does not link them. Package export chooses a writer by its Format.
package table

import (
	"fmt"
	"math"
	"time"

	"github.com/kermack/kermack/internal/text/note"
)

// Kind says what a column holds.
type Kind int

// The kinds of column.
const (
	Number  Kind = iota // a float64
	Text                // never read as a formula
	Date                // "2020-03-18", or "2020-03-18T12:00:00" between midnights
	Integer             // a whole number
)

// Column is the heading of a column and the kind of its cells.
type Column struct {
	Name string
	Kind Kind
}

// Cell is one value. Number and Integer columns use Number, where NaN and the
// infinities are missing; Text and Date columns use Text, where "" is missing.
type Cell struct {
	Number float64
	Text   string
}

// Table is a small table, held whole.
type Table struct {
	Columns []Column
	Rows    [][]Cell
}

// Numbers returns columns of numbers.
func Numbers(names ...string) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		columns[i].Name = name
	}
	return columns
}

// Add adds a row of strings and float64s.
func (t *Table) Add(values ...any) {
	row := make([]Cell, len(values))
	for i, value := range values {
		row[i].Text, _ = value.(string)
		row[i].Number, _ = value.(float64)
	}
	t.Rows = append(t.Rows, row)
}

// Writer streams the rows of a table.
type Writer interface {
	// Write adds a row, which the caller may then reuse.
	Write(row []Cell) error
	// Close completes the table and frees what the writer holds, so it must be called
	// after a failure too. It does not close the underlying io.Writer.
	Close() error
}

// Format is a file format, named as its extension is.
type Format string

// The formats of a table.
const (
	CSV     Format = "csv"
	JSON    Format = "json"
	Parquet Format = "parquet"
	XLSX    Format = "xlsx"
)

// IsNumeric reports whether cells of this kind use Cell.Number, and not Cell.Text.
func (k Kind) IsNumeric() bool { return k == Number || k == Integer }

// IsMissing reports whether the cell has no value, in a column of the given kind.
func (c Cell) IsMissing(kind Kind) bool {
	if kind.IsNumeric() {
		return math.IsNaN(c.Number) || math.IsInf(c.Number, 0)
	}
	return c.Text == ""
}

// ParseDate reads a cell of a Date column, as UTC.
func (c Cell) ParseDate() (time.Time, error) {
	if len(c.Text) == len(time.DateOnly) {
		return time.Parse(time.DateOnly, c.Text)
	}
	return time.Parse("2006-01-02T15:04:05", c.Text)
}

// CheckNames returns an error if two columns have the same name.
func CheckNames(columns []Column) error {
	seen := make(map[string]bool, len(columns))
	for _, column := range columns {
		if seen[column.Name] {
			return note.Errorf(note.BadModel, "two columns of the results would be named %q", column.Name).Hintf("rename it in the model")
		}
		seen[column.Name] = true
	}
	return nil
}

// CheckWidth returns an error unless the row has one cell for each column.
func CheckWidth(row []Cell, columns []Column) error {
	if len(row) != len(columns) {
		return fmt.Errorf("a row of %d cells in a table of %d columns", len(row), len(columns))
	}
	return nil
}
