// Package table writes results: row by row as CSV, JSON, Parquet or xlsx, into
// files that appear whole or not at all, and as rounded, aligned text for people.
package table

import (
	"fmt"
	"io"
	"math"
	"time"

	"github.com/kermack/kermack/internal/text/human"
)

// Kind says what a column holds.
type Kind int

// The kinds of column.
const (
	Number  Kind = iota
	Text         // never read as a formula
	Date         // "2020-03-18", or "2020-03-18T12:00:00" between midnights
	Integer      // a whole number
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

// Writer streams the rows of a table.
type Writer interface {
	// Write adds a row, which the caller may then reuse.
	Write(row []Cell) error
	// Close completes the table and frees what the writer holds, so it is due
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

// NewWriter starts a table with these columns, whose names must differ.
func NewWriter(w io.Writer, format Format, columns []Column) (Writer, error) {
	seen := make(map[string]bool, len(columns))
	for _, column := range columns {
		if seen[column.Name] {
			return nil, fmt.Errorf("two columns of the results would be named %q; rename it in the model", column.Name)
		}
		seen[column.Name] = true
	}
	switch format {
	case CSV:
		return newCSVWriter(w, columns), nil
	case JSON:
		return newJSONWriter(w, columns), nil
	case Parquet:
		return newParquetWriter(w, columns)
	case XLSX:
		return newXLSXWriter(w, columns)
	}
	return nil, fmt.Errorf("unknown format %q; a table can be csv, json, parquet or xlsx", format)
}

// Fits refuses a table, of so many rows below its header, that the format cannot hold.
func Fits(format Format, rows, columns int) error {
	tooMany := func(what string, count, limit int, instead string) error {
		return fmt.Errorf("%s %s are more than the %s that .%s holds; write %s instead",
			human.Round(float64(count)), what, human.Round(float64(limit)), format, instead)
	}
	switch {
	case format == XLSX && rows > maxSheetRows:
		return tooMany("rows", rows, maxSheetRows, ".csv or .parquet")
	case format == XLSX && columns > maxSheetColumns:
		return tooMany("columns", columns, maxSheetColumns, ".csv")
	case format == Parquet && columns > maxParquetColumns:
		return tooMany("columns", columns, maxParquetColumns, ".csv")
	}
	return nil
}

func (k Kind) numeric() bool { return k == Number || k == Integer }

func (c Cell) missing(kind Kind) bool {
	if kind.numeric() {
		return math.IsNaN(c.Number) || math.IsInf(c.Number, 0)
	}
	return c.Text == ""
}

func (c Cell) date() (time.Time, error) {
	if len(c.Text) == len(time.DateOnly) {
		return time.Parse(time.DateOnly, c.Text)
	}
	return time.Parse("2006-01-02T15:04:05", c.Text)
}

func checkWidth(row []Cell, columns []Column) error {
	if len(row) != len(columns) {
		return fmt.Errorf("a row of %d cells in a table of %d columns", len(row), len(columns))
	}
	return nil
}
