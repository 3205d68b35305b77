package export

import (
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/tabletest"
	"github.com/kermack/kermack/internal/text/note"
)

func TestNewWriterChoosesByFormat(t *testing.T) {
	for format, signature := range map[table.Format]string{
		table.CSV: "scenario,", table.JSON: `{"columns"`, table.Parquet: "PAR1", table.XLSX: "PK\x03\x04",
	} {
		t.Run(string(format), func(t *testing.T) {
			newWriter := func(w io.Writer, columns []table.Column) (table.Writer, error) { return NewWriter(w, format, columns) }
			file := tabletest.Write(t, newWriter, tabletest.Sample())
			tabletest.Equal(t, string(file.Next(len(signature))), signature)
		})
	}
}

func TestNewWriterErrors(t *testing.T) {
	wide := make([]table.Column, 32_768)
	for i := range wide {
		wide[i].Name = strconv.Itoa(i)
	}
	for _, c := range []struct {
		name    string
		format  table.Format
		columns []table.Column
		want    string
	}{
		{"unknown format", "ods", nil, "unknown format"},
		{"one name twice", table.Parquet, table.Numbers("time", "time"), "two columns"},
		{"wide xlsx", table.XLSX, wide, "the 16,384 that .xlsx holds"},
		{"wide parquet", table.Parquet, wide, "the 32,767 that .parquet holds"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if _, err := NewWriter(io.Discard, c.format, c.columns); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}

// The limits of a sheet are checked against those that excelize enforces.
func TestFits(t *testing.T) {
	tabletest.Must(t, Fits(table.XLSX, excelize.TotalRows-1, excelize.MaxColumns))
	tabletest.Must(t, Fits(table.CSV, 1<<30, 1<<20))
	err := Fits(table.XLSX, excelize.TotalRows, 3)
	tabletest.Equal(t, err, "1,048,576 rows are more than the 1,048,575 that .xlsx holds: write .csv or .parquet instead")
	tabletest.Equal(t, note.KindOf(err), "usage")
}

func TestLimitedWriter(t *testing.T) {
	w, err := NewWriter(io.Discard, table.XLSX, table.Numbers("x"))
	tabletest.Must(t, err)
	w.(*limitedWriter).rows = maxXLSXRows - 1
	row := make([]table.Cell, 1)
	tabletest.Must(t, w.Write(row))
	if w.Write(row) == nil {
		t.Error("a row beyond the end of the sheet was accepted")
	}
	tabletest.Must(t, w.Close())
}
