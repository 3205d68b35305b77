package table_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/tabletest"
)

func TestCSVWriter(t *testing.T) {
	tabletest.Equal(t, tabletest.Write(t, table.NewCSVWriter, tabletest.Sample()), `scenario,run,date,"S[child,north]"
"'=A1&""x""",1,2020-03-18,0.3333333333333333
65+,2,2020-03-18T12:00:00,0
,,,
-5,3,1861-10-30,2.5
`)
}

// csvCell returns a string or a float64 as it is written in a table of one cell.
func csvCell(t *testing.T, kind table.Kind, value any) string {
	content := table.Table{Columns: []table.Column{{Name: "x", Kind: kind}}}
	content.Add(value)
	file := tabletest.Write(t, table.NewCSVWriter, content).String()
	return strings.TrimSuffix(strings.TrimPrefix(file, "x\n"), "\n")
}

func TestCSVWriterEscapesFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"0-4": "0-4", "+1.5": "+1.5", "-": "-", "-2+3": "'-2+3", "-x": "'-x", "@a": "'@a", "a;=1": `"a;=1"`,
	} {
		t.Run(text, func(t *testing.T) { tabletest.Equal(t, csvCell(t, table.Text, text), want) })
	}
}

func TestCSVWriterNumbers(t *testing.T) {
	for x, want := range map[float64]string{
		1e-5: "0.00001", 1.5e-7: "1.5e-07", 123456789012: "123456789012", -1234567.5: "-1234567.5", 2e15: "2e+15",
	} {
		t.Run(want, func(t *testing.T) { tabletest.Equal(t, csvCell(t, table.Number, x), want) })
	}
}

func TestRereadInvertsCSVWriter(t *testing.T) {
	want := table.Table{Columns: []table.Column{{Name: "label", Kind: table.Text}, {Name: "x"}}}
	want.Add("=1+2", 1.0/3)
	want.Add("'=1+2", math.NaN())
	want.Add("'tis \"a\",\nb", -1e-300)
	_, body, _ := strings.Cut(tabletest.Write(t, table.NewCSVWriter, want).String(), "\n")
	var got [][]table.Cell
	tabletest.Must(t, table.Reread(strings.NewReader(body), want.Columns, func(row []table.Cell) error {
		got = append(got, slices.Clone(row))
		return nil
	}))
	tabletest.Equal(t, got, fmt.Sprint(want.Rows))
}
