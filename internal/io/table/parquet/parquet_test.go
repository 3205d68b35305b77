package parquet

import (
	"bytes"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/kermack/kermack/internal/io/table/tabletest"
)

func TestWriter(t *testing.T) {
	file := tabletest.Write(t, NewWriter, tabletest.Sample())
	reader := parquet.NewGenericReader[any](bytes.NewReader(file.Bytes()))
	tabletest.Equal(t, reader.Schema().Columns(), "[[scenario] [run] [date] [S[child,north]]]")
	rows := make([]parquet.Row, 4)
	if n, err := reader.ReadRows(rows); n != len(rows) {
		t.Fatal(n, err)
	}
	tabletest.Equal(t, rows[0][3].Double(), "0.3333333333333333")
	tabletest.Equal(t, rows[1:], "[[65+ 2 1584532800000 0] [<null> <null> <null> <null>] [-5 3 -3413577600000 2.5]]")
}
