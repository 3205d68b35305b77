// Package export writes a table in any of the formats.
package export

import (
	"io"

	"github.com/kermack/kermack/internal/io/table"
)

// NewWriter starts a table with these columns, whose names must differ.
func NewWriter(w io.Writer, format table.Format, columns []table.Column) (table.Writer, error) {
	return table.NewWriter(w, format, columns)
}

// Fits refuses a table, of so many rows below its header, that the format cannot hold.
func Fits(format table.Format, rows, columns int) error { return table.Fits(format, rows, columns) }
