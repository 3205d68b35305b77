package table

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal(t *testing.T, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("got  %v\nwant %s", got, want)
	}
}

func sample(t *testing.T, format Format) *bytes.Buffer {
	t.Helper()
	var out bytes.Buffer
	w, err := NewWriter(&out, format, []Column{{"scenario", Text}, {"run", Integer}, {"date", Date}, {"S[child,north]", Number}})
	must(t, err)
	for _, row := range [][]Cell{
		{{Text: `=A1&"x"`}, {Number: 1}, {Text: "2020-03-18"}, {Number: 1.0 / 3}},
		{{Text: "65+"}, {Number: 2}, {Text: "2020-03-18T12:00:00"}, {Number: math.Copysign(0, -1)}},
		{{}, {Number: math.NaN()}, {}, {Number: math.Inf(1)}},
		{{Text: "-5"}, {Number: 3}, {Text: "1861-10-30"}, {Number: 2.5}},
	} {
		must(t, w.Write(row))
	}
	must(t, w.Close())
	return &out
}

func TestCSV(t *testing.T) {
	equal(t, sample(t, CSV), `scenario,run,date,"S[child,north]"
"'=A1&""x""",1,2020-03-18,0.3333333333333333
65+,2,2020-03-18T12:00:00,0
,,,
-5,3,1861-10-30,2.5
`)
	for text, want := range map[string]string{"0-4": "0-4", "+1.5": "+1.5", "-": "-", "-2+3": "'-2+3", "-x": "'-x", "@a": "'@a", "a;=1": `"a;=1"`} {
		equal(t, string(appendCSVText(nil, text)), want)
	}
	for x, want := range map[float64]string{1e-5: "0.00001", 1.5e-7: "1.5e-07", 123456789012: "123456789012", -1234567.5: "-1234567.5", 2e15: "2e+15"} {
		equal(t, string(appendExact(nil, x, Number)), want)
	}
}

func TestJSON(t *testing.T) {
	out := sample(t, JSON)
	equal(t, out, `{"columns":["scenario","run","date","S[child,north]"],"rows":[
{"scenario":"=A1&\"x\"","run":1,"date":"2020-03-18","S[child,north]":0.3333333333333333},
{"scenario":"65+","run":2,"date":"2020-03-18T12:00:00","S[child,north]":0},
{"scenario":null,"run":null,"date":null,"S[child,north]":null},
{"scenario":"-5","run":3,"date":"1861-10-30","S[child,north]":2.5}
]}
`)
	var text string
	must(t, json.Unmarshal(appendJSONText(nil, "β\\\n\x00\xff"), &text))
	equal(t, text, "β\\\n\x00\ufffd")
}

func TestParquet(t *testing.T) {
	reader := parquet.NewGenericReader[any](bytes.NewReader(sample(t, Parquet).Bytes()))
	equal(t, reader.Schema().Columns(), "[[scenario] [run] [date] [S[child,north]]]")
	rows := make([]parquet.Row, 4)
	if n, err := reader.ReadRows(rows); n != len(rows) {
		t.Fatal(n, err)
	}
	equal(t, rows[0][3].Double(), "0.3333333333333333")
	equal(t, rows[1:], "[[65+ 2 1584532800000 0] [<null> <null> <null> <null>] [-5 3 -3413577600000 2.5]]")
}

func TestXLSX(t *testing.T) {
	book, err := excelize.OpenReader(sample(t, XLSX))
	must(t, err)
	rows, err := book.GetRows(sheetName, excelize.Options{RawCellValue: true})
	must(t, err)
	equal(t, rows, `[[scenario run date S[child,north]] [=A1&"x" 1 43908 0.333333333333333] [65+ 2 43908.5 0] [] [-5 3 1861-10-30 2.5]]`)
	shown, _ := book.GetCellValue(sheetName, "C3")
	equal(t, shown, "2020-03-18 12:00:00")
	formula, _ := book.GetCellFormula(sheetName, "A2")
	equal(t, formula, "")
}

func TestRefusals(t *testing.T) {
	must(t, Fits(XLSX, 1_048_575, 16_384))
	must(t, Fits(CSV, 1<<30, 1<<20))
	equal(t, Fits(XLSX, 1_048_576, 3), "1,048,576 rows are more than the 1,048,575 that .xlsx holds; write .csv or .parquet instead")
	if _, err := NewWriter(io.Discard, JSON, []Column{{"time", Number}, {"time", Number}}); err == nil {
		t.Error("two columns took one name")
	}
}

func TestTextRowsDoNotAllocate(t *testing.T) {
	row := []Cell{{Text: "a,b"}, {Number: math.Pi}}
	for _, format := range []Format{CSV, JSON} {
		w, err := NewWriter(io.Discard, format, []Column{{"scenario", Text}, {"I", Number}})
		must(t, err)
		equal(t, testing.AllocsPerRun(100, func() { _ = w.Write(row) }), "0")
	}
}

func TestAlign(t *testing.T) {
	got := Align([][]string{{"", "base", "x"}, {"武汉", "2,063", ""}, {"e\u0301\x1b\n"}}, 1)
	equal(t, got, "       base  x\n武汉  2,063\ne\u0301\n")
}

func TestALongTableKeepsItsOrder(t *testing.T) {
	const rows = 10*cellsInChunk + 3
	wantCSV, wantJSON := "n\n", `{"columns":["n"],"rows":[`
	var numbers, objects []string
	for n := range rows {
		numbers, objects = append(numbers, fmt.Sprintln(n)), append(objects, fmt.Sprintf("\n{\"n\":%d}", n))
	}
	for format, want := range map[Format]string{CSV: wantCSV + strings.Join(numbers, ""), JSON: wantJSON + strings.Join(objects, ",") + "\n]}\n"} {
		var got strings.Builder
		w, err := NewWriter(&got, format, []Column{{Name: "n"}})
		for n := 0; n < rows && err == nil; n++ {
			err = w.Write([]Cell{{Number: float64(n)}})
		}
		if err != nil || w.Close() != nil || got.String() != want {
			t.Errorf("%s differs; error %v", format, err)
		}
	}
}
