// Package tabletest has what the tests of the table writers share.
package tabletest

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"testing"

	"github.com/kermack/kermack/internal/io/table"
)

// Sample returns a small table of awkward values, and one row of missing ones.
func Sample() table.Table {
	t := table.Table{Columns: []table.Column{
		{Name: "scenario", Kind: table.Text},
		{Name: "run", Kind: table.Integer},
		{Name: "date", Kind: table.Date},
		{Name: "S[child,north]", Kind: table.Number},
	}}
	t.Add(`=A1&"x"`, 1.0, "2020-03-18", 1.0/3)
	t.Add("65+", 2.0, "2020-03-18T12:00:00", math.Copysign(0, -1))
	t.Add("", math.NaN(), "", math.Inf(1))
	t.Add("-5", 3.0, "1861-10-30", 2.5)
	return t
}

// NewWriter is the constructor of a format's writer.
type NewWriter func(io.Writer, []table.Column) (table.Writer, error)

// Write returns a table as a file.
func Write(t *testing.T, newWriter NewWriter, content table.Table) *bytes.Buffer {
	t.Helper()
	var out bytes.Buffer
	w, err := newWriter(&out, content.Columns)
	Must(t, err)
	for _, row := range content.Rows {
		Must(t, w.Write(row))
	}
	Must(t, w.Close())
	return &out
}

// Must ends the test if there is an error.
func Must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Equal fails the test unless got prints as want.
func Equal(t *testing.T, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("got  %v\nwant %s", got, want)
	}
}
