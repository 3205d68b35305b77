package table_test

import (
	"io"
	"testing"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/tabletest"
)

func TestCheckNames(t *testing.T) {
	tabletest.Must(t, table.CheckNames(table.Numbers("s", "S")))
	twice := table.Numbers("time", "S", "time")
	tabletest.Equal(t, table.CheckNames(twice), `two columns of the results would be named "time": rename it in the model`)
	for name, newWriter := range textFormats {
		t.Run(name, func(t *testing.T) {
			if _, err := newWriter(io.Discard, twice); err == nil {
				t.Error("two columns took one name")
			}
		})
	}
}

func TestCheckWidth(t *testing.T) {
	tabletest.Must(t, table.CheckWidth(make([]table.Cell, 2), table.Numbers("S", "I")))
	tabletest.Equal(t, table.CheckWidth(make([]table.Cell, 3), table.Numbers("S", "I")), "a row of 3 cells in a table of 2 columns")
}
