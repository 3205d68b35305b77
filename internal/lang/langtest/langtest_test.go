package langtest

import (
	"testing"

	"github.com/kermack/kermack/internal/lang/syntax"
)

func TestMismatches(t *testing.T) {
	parse := func(text string) syntax.Diagnostics {
		_, errors := syntax.Parse("m.epi", text)
		return errors
	}
	for snippet, want := range map[string]int{
		"let x = 1":                      0,
		"let x = ### expected a value":   0,
		"let x =":                        1,
		"let x = ### never closed":       1,
		"let x = 1 ### expected a value": 1,
	} {
		if got := Mismatches(snippet, parse); len(got) != want {
			t.Errorf("%s: got %q, want %d mismatches", snippet, got, want)
		}
	}
}
