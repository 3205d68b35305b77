package series

import (
	"fmt"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// millionRows visits a thousand days of a thousand regions.
func millionRows(visit func(date time.Time, region string, cases, deaths int)) {
	for i := range 1_000_000 {
		visit(time.Date(2020, 1, 1+i%1000, 0, 0, 0, 0, time.UTC), fmt.Sprint("Region ", i/1000), i%997, i%7)
	}
}

func BenchmarkMillionRows(b *testing.B) {
	for _, c := range []struct {
		name, layout string
		selection    Selection
	}{
		{"where", time.DateOnly, Selection{Where: []string{"region=Region 7"}}},
		{"sum", time.DateOnly, Selection{Sum: true}},
		{"count", "2/1/2006", Selection{Count: true}},
	} {
		b.Run(c.name, func(b *testing.B) {
			raw := []byte("date,region,cases,deaths\n")
			millionRows(func(date time.Time, region string, cases, deaths int) {
				raw = fmt.Appendf(raw, "%s,%s,%d,%d\n", date.Format(c.layout), region, cases, deaths)
			})
			benchmarkRead(b, raw, c.selection)
		})
	}
}

func BenchmarkMillionRowsOfAWorkbook(b *testing.B) {
	book := excelize.NewFile()
	stream, err := book.NewStreamWriter("Sheet1")
	must(b, err)
	must(b, stream.SetRow("A1", []any{"date", "region", "cases", "deaths"}))
	line := 1
	millionRows(func(date time.Time, region string, cases, deaths int) {
		line++
		must(b, stream.SetRow(fmt.Sprint("A", line), []any{date, region, cases, deaths}))
	})
	must(b, stream.Flush())
	raw, err := book.WriteToBuffer()
	must(b, err)
	must(b, book.Close())
	benchmarkRead(b, raw.Bytes(), Selection{Sum: true})
}

func benchmarkRead(b *testing.B, raw []byte, selection Selection) {
	b.ReportAllocs()
	for b.Loop() {
		_, err := Read("f", raw, selection)
		must(b, err)
	}
}
