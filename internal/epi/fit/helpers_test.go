package fit

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/io/data/series"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/numeric/optimize"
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

func wantInterval(t *testing.T, what string, got, want Interval, tolerance float64) {
	t.Helper()
	wantNear(t, what, got.Estimate, want.Estimate, tolerance)
	wantNear(t, what+"'s lower end", got.Lower, want.Lower, tolerance)
	wantNear(t, what+"'s upper end", got.Upper, want.Upper, tolerance)
}

// arrivals is a model of Poisson counts with the mean r a day. A range or a prior follows the value of r.
func arrivals(t *testing.T, declaration string) *model.Model {
	t.Helper()
	return parseModel(t, "param r = 1 "+declaration+`; state X; flow f: -> X = r; time 0 to 4
		observe y ~ poisson(new(f)); scenario doubled { r *= 2 }`)
}

// newProblem returns a problem that is ready for Design.
func newProblem(t *testing.T, method string, m *model.Model, s *data.Series, free ...string) *Problem {
	t.Helper()
	job := &batch.Job{Model: m, Scenarios: m.Scenarios[:1], Options: sim.Options{Seed: 1}}
	p := &Problem{Job: job, Method: method, ESS: 1000, Iterations: 70_000}
	check(t, p.Match(s))
	var err error
	p.Free, err = ParseFree(m, "free", free)
	check(t, err)
	return p
}

func prepare(t *testing.T, p *Problem) {
	t.Helper()
	check(t, p.Design())
	check(t, p.Job.Prepare())
}

func solve(t *testing.T, p *Problem) *Fit {
	t.Helper()
	prepare(t, p)
	check(t, p.Answer(t.Context()))
	return p.Fit
}

// objectiveOf makes an objective of a function that is feasible everywhere.
func objectiveOf(f func(u []float64) float64) objective {
	return func(_ context.Context, us [][]float64) ([]optimize.Score, error) {
		scores := make([]optimize.Score, len(us))
		for i, u := range us {
			scores[i].Objective = f(u)
		}
		return scores, nil
	}
}
