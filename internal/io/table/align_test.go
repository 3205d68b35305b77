package table_test

import (
	"testing"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/tabletest"
)

func TestAlign(t *testing.T) {
	got := table.Align([][]string{{"", "base", "x"}, {"武汉", "2,063", ""}, {"e\u0301\x1b\n"}}, 1)
	tabletest.Equal(t, got, "       base  x\n武汉  2,063\ne\u0301\n")
}
