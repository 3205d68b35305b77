package table_test

import (
	"math"
	"testing"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/tabletest"
)

func TestRecordJSON(t *testing.T) {
	inner := table.Record{}.With("nan", math.NaN()).With("empty", table.Record{})
	text, err := table.Record{}.With("z", "a<b").With("inner", inner).With("a", []string(nil)).JSON()
	tabletest.Must(t, err)
	tabletest.Equal(t, string(text), `{
  "z": "a<b",
  "inner": {
    "nan": null,
    "empty": {}
  },
  "a": []
}
`)
}

func TestRecordWithDoesNotAlias(t *testing.T) {
	base := make(table.Record, 0, 2)
	first := base.With("a", 1)
	base.With("b", 2)
	tabletest.Equal(t, first, "[{a 1}]")
}
