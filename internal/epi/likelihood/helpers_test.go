package likelihood

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/io/data/series"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// parseModel reads a model in which a semicolon ends a line.
func parseModel(t *testing.T, text string) *model.Model {
	t.Helper()
	loaded, err := load.Text("test", []byte(strings.ReplaceAll(text, ";", "\n")), ".")
	check(t, err)
	return loaded.Model
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

// parseSeries reads a CSV file in which a semicolon ends a line.
func parseSeries(t *testing.T, text string, cumulative ...string) *data.Series {
	t.Helper()
	s, err := series.Read("data.csv", []byte(strings.ReplaceAll(text, ";", "\n")), series.Selection{Cumulative: cumulative})
	check(t, err)
	return s
}

// wantNote looks for a note of some kind with some words. note.Of gives those of an error.
func wantNote(t *testing.T, notes note.List, kind note.Kind, words string) {
	t.Helper()
	if !slices.ContainsFunc(notes, func(n note.Note) bool { return n.Kind == kind && strings.Contains(n.String(), words) }) {
		t.Errorf("no note of the kind %s has %q: %q", kind, words, notes)
	}
}

// readRun matches a model with a series, runs it, and returns a Reader that has read the run.
func readRun(t *testing.T, m *model.Model, s *data.Series) (*Observer, *Reader) {
	t.Helper()
	columns, _, err := Match(m, s)
	check(t, err)
	job := &batch.Job{Model: m, Scenarios: m.Scenarios[:1]}
	observer := NewObserver(job, columns)
	run, err := job.Mean(t.Context())
	check(t, err)
	reader := observer.Reader(run.Plan)
	reader.Read(run.Rows)
	return observer, reader
}

// arrivals is a model in which X grows by 3 a day from 0. It lacks only an observation.
const arrivals = "state X; flow f: -> X = 3; time 0 to 4;"
