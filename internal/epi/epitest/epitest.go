// Package epitest has what the tests of the packages under epi share.
package epitest

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/io/data/series"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
)

// Check ends the test at an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Model reads a model in which a semicolon ends a line.
func Model(t testing.TB, text string) *model.Model {
	t.Helper()
	loaded, err := load.Text("test", []byte(strings.ReplaceAll(text, ";", "\n")), ".")
	Check(t, err)
	return loaded.Model
}

// Series reads a CSV file in which a semicolon ends a line.
func Series(t testing.TB, text string, cumulative ...string) *data.Series {
	t.Helper()
	s, err := series.Read("data.csv", []byte(strings.ReplaceAll(text, ";", "\n")), series.Selection{Cumulative: cumulative})
	Check(t, err)
	return s
}

// WantNear fails the test unless a value is within an absolute tolerance of the one that is wanted.
func WantNear(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

// WantNote looks for a note of some kind with some words. note.Of gives those of an error.
func WantNote(t testing.TB, notes note.List, kind note.Kind, words string) {
	t.Helper()
	if !slices.ContainsFunc(notes, func(n note.Note) bool { return n.Kind == kind && strings.Contains(n.String(), words) }) {
		t.Errorf("no note of the kind %s has %q: %q", kind, words, notes)
	}
}
