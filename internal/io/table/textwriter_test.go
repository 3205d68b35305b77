package table_test

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/tabletest"
)

var textFormats = map[string]tabletest.NewWriter{"csv": table.NewCSVWriter, "json": table.NewJSONWriter}

func TestTextWriterDoesNotAllocate(t *testing.T) {
	row := []table.Cell{{Text: "a,b"}, {Number: math.Pi}}
	for name, newWriter := range textFormats {
		t.Run(name, func(t *testing.T) {
			w, err := newWriter(io.Discard, []table.Column{{Name: "scenario", Kind: table.Text}, {Name: "I"}})
			tabletest.Must(t, err)
			tabletest.Equal(t, testing.AllocsPerRun(100, func() { _ = w.Write(row) }), "0")
		})
	}
}

func TestTextWriterKeepsOrderAcrossChunks(t *testing.T) {
	long := table.Table{Columns: table.Numbers("n")}
	var numbers, objects []string
	for n := range 10*table.CellsPerChunk + 3 {
		long.Add(float64(n))
		numbers = append(numbers, fmt.Sprintln(n))
		objects = append(objects, fmt.Sprintf("\n{\"n\":%d}", n))
	}
	for name, want := range map[string]string{
		"csv":  "n\n" + strings.Join(numbers, ""),
		"json": `{"columns":["n"],"rows":[` + strings.Join(objects, ",") + "\n]}\n",
	} {
		t.Run(name, func(t *testing.T) {
			if tabletest.Write(t, textFormats[name], long).String() != want {
				t.Error("the text differs")
			}
		})
	}
}
