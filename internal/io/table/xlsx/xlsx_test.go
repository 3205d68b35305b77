package xlsx

import (
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/kermack/kermack/internal/io/table/tabletest"
)

func TestWriter(t *testing.T) {
	book, err := excelize.OpenReader(tabletest.Write(t, NewWriter, tabletest.Sample()))
	tabletest.Must(t, err)
	rows, err := book.GetRows(sheetName, excelize.Options{RawCellValue: true})
	tabletest.Must(t, err)
	tabletest.Equal(t, rows,
		`[[scenario run date S[child,north]] [=A1&"x" 1 43908 0.333333333333333] [65+ 2 43908.5 0] [] [-5 3 1861-10-30 2.5]]`)
	shown, _ := book.GetCellValue(sheetName, "C3")
	tabletest.Equal(t, shown, "2020-03-18 12:00:00")
	formula, _ := book.GetCellFormula(sheetName, "A2")
	tabletest.Equal(t, formula, "")
}
