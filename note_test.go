package kermack_test

import (
	"errors"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/kermack/kermack"
)

func errorOf[T any](_ T, err error) error { return err }

func TestErrorHasEachFaultWithItsPosition(t *testing.T) {
	e, ok := errors.AsType[*kermack.Error](errorOf(kermack.Parse("m.epi", "param beta = 1\nstate X = bta\nflow f: X -> Y = 1\ntime 0 to 1")))
	if !ok || e.Kind != "bad-model" || len(e.Faults) != 2 {
		t.Fatalf("got %#v", e)
	}
	want := kermack.Note{
		Kind:     "bad-model",
		Severity: kermack.Failure,
		Position: kermack.Position{File: "m.epi", Line: 2, Column: 11},
		Text:     "bta is not declared",
		Hint:     "did you mean beta?",
	}
	if e.Faults[0] != want || e.Faults[1].Position.Line != 3 {
		t.Errorf("the faults are %+v", e.Faults)
	}
}

func TestErrorKindsAndWords(t *testing.T) {
	m := must(kermack.Load("pullman"))
	read := func(text string, options kermack.DataOptions) error {
		return errorOf(kermack.ReadDataFrom("d.csv", strings.NewReader(text), options))
	}
	for _, c := range []struct {
		err         error
		kind, words string
	}{
		{errorOf(m.Set("bta", 1)), "usage", "did you mean beta?"},
		{errorOf(m.Run(t.Context(), kermack.Options{Scenario: "all"})), "usage", "one Options.Scenario"},
		{errorOf(m.Ensemble(t.Context(), 0, kermack.Options{Method: "binomial"})), "usage", "Runs must lie between 1"},
		{errorOf(m.OpenFit(t.Context(), []byte("{}"))), "bad-fit", "not a whole fit"},
		{read("day,n\n1,2\n", kermack.DataOptions{Dates: "x"}), "usage", `DataOptions.Dates "x"`},
		{read("date,n\n01/02/2020,2\n01/03/2020,4\n", kermack.DataOptions{}), "bad-data", `DataOptions.Dates "dmy"`},
	} {
		if e, ok := errors.AsType[*kermack.Error](c.err); !ok || e.Kind != c.kind || !strings.Contains(e.Error(), c.words) {
			t.Errorf("got %v, want the kind %s and %q", c.err, c.kind, c.words)
		}
	}
	if err := errorOf(kermack.ReadData("absent.csv", kermack.DataOptions{})); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the cause of %v is lost", err)
	}
}

// The page on the API lists every kind, since programs decide by them.
func TestKindsAreDocumented(t *testing.T) {
	page := string(must(os.ReadFile("docs/api.md")))
	kinds := regexp.MustCompile(`Kind = "(.+?)"`).FindAllSubmatch(must(os.ReadFile("internal/text/note/kind.go")), -1)
	if len(kinds) == 0 {
		t.Fatal("found no kinds")
	}
	for _, kind := range kinds {
		if !strings.Contains(page, "`"+string(kind[1])+"`") {
			t.Errorf("docs/api.md lacks %s", kind[1])
		}
	}
}
