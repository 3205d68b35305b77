package lint_test

import (
	"fmt"
	"testing"

	"github.com/kermack/kermack/examples"
	"github.com/kermack/kermack/internal/lang/langtest"
	"github.com/kermack/kermack/internal/lang/lint"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
)

func TestWarnings(t *testing.T) {
	for i, snippet := range langtest.Snippets(t, "testdata/warnings.txt") {
		t.Run(fmt.Sprint("model ", i+1), func(t *testing.T) {
			warnings := func(text string) syntax.Diagnostics {
				m, _, err := model.Check("m.epi", text, nil)
				if err != nil {
					t.Fatal(err)
				}
				return lint.Warnings(m)
			}
			for _, mismatch := range langtest.Mismatches(snippet, warnings) {
				t.Error(mismatch)
			}
		})
	}
}

func TestWarningsSpareTheExamples(t *testing.T) {
	for _, name := range examples.Names() {
		t.Run(name, func(t *testing.T) {
			loaded, err := load.Model(name)
			if err != nil {
				t.Fatal(err)
			}
			if loaded.Warnings != nil {
				t.Error(loaded.Warnings)
			}
		})
	}
}
