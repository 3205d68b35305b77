package sensitivity

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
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

// wantNote looks for a note of some kind with some words. note.Of gives those of an error.
func wantNote(t *testing.T, notes note.List, kind note.Kind, words string) {
	t.Helper()
	if !slices.ContainsFunc(notes, func(n note.Note) bool { return n.Kind == kind && strings.Contains(n.String(), words) }) {
		t.Errorf("no note of the kind %s has %q: %q", kind, words, notes)
	}
}

// decay is a model in which X is start × exp(−k t).
const decay = "param k = 0.5 in [0, 1]; param start = 100; state X = start; flow loss: X -> = k * X; time 0 to 4"

// newStudy returns a study of 4096 samples that is ready for Design.
func newStudy(t *testing.T, method, text, measure string, vary ...string) *Study {
	t.Helper()
	m := parseModel(t, text)
	s := &Study{Job: &batch.Job{Model: m, Scenarios: m.Scenarios[:1]}, Method: method, Samples: 4096}
	var err error
	s.Measure, err = m.ParseMeasure("measure", measure)
	check(t, err)
	s.Factors, err = ParseFactors(m, "vary", vary, method)
	check(t, err)
	return s
}

func answer(t *testing.T, s *Study) error {
	t.Helper()
	check(t, s.Design())
	check(t, s.Job.Prepare())
	return s.Answer(t.Context())
}
