package load_test

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/kermack/kermack/examples"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/ui/present"
)

func TestTextEncodings(t *testing.T) {
	clean, _ := examples.Text("pullman")
	wide := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	typeset := regexp.MustCompile(`"([^"\n]*)"`).ReplaceAllString(clean, "“$1”")
	describe := func(t *testing.T, text string) []present.Entry {
		loaded, err := load.Text("m.epi", []byte(text), ".")
		if err != nil {
			t.Fatal(err)
		}
		quotesTheText := func(e present.Entry) bool { return e.Kind == "scenario" }
		return slices.DeleteFunc(present.Describe(loaded.Model), quotesTheText)
	}
	for name, text := range map[string]string{
		"byte-order mark": "\ufeff" + clean,
		"UTF-16":          string(wide),
		"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
		"word processor":  strings.NewReplacer("->", "→", " - ", " – ", " = ", "\u00a0= ").Replace(typeset),
		"Windows-1252":    strings.NewReplacer("“", "\x93", "”", "\x94", " - ", " \x96 ").Replace(typeset),
	} {
		t.Run(name, func(t *testing.T) {
			if got, want := describe(t, text), describe(t, clean); !reflect.DeepEqual(got, want) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %.300v, want %s", err, want)
	}
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestTextErrors(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"too large", strings.Repeat("#", syntax.MaxBytes+1), "limit of 4 MB"},
		{"an archive", "PK\x03\x04\x00\x00\x01", "m.epi"},
		{"rich text", `{\rtf1 state S}`, "save it as plain text"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := load.Text("m.epi", []byte(c.text), ".")
			wantError(t, err, c.want)
		})
	}
}

func TestModel(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "m.epi")
	writeFile(t, path, "group age = labels(\"pop.csv\")\nstate S[age] = read(\"pop.csv\")\ntime 0 to 1")
	writeFile(t, filepath.Join(folder, "pop.csv"), "age,people\nyoung,30\nold,12\n")

	t.Run("reads the files beside it", func(t *testing.T) {
		loaded, err := load.Model(path)
		if err != nil {
			t.Fatal(err)
		}
		m := loaded.Model
		if got := m.States[0].Formula.Node.Values; !slices.Equal(got, []float64{30, 12}) {
			t.Errorf("got %v, want [30 12]", got)
		}
	})
	t.Run("suggests the extension", func(t *testing.T) {
		_, err := load.Model(filepath.Join(folder, "m"))
		wantError(t, err, "did you mean "+path)
	})
	t.Run("suggests an example", func(t *testing.T) {
		_, err := load.Model("pulman")
		wantError(t, err, "did you mean pullman")
	})
}
