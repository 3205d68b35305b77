package syntax

import (
	"slices"
	"testing"
)

func TestScanner(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       []string
	}{
		{"arrows", "a --> b → c->d", []string{"a", "->", "b", "->", "c", "->", "d"}},
		{"exponents", "1e-3 2E6 3e", []string{"1e-3", "2E6", "3", "e"}},
		{"a date and a subtraction", "2020-03-04 20-3-4", []string{"2020-03-04", "20", "-", "3", "-", "4"}},
		{"curly quotes within straight", `"a “b” c" “d”`, []string{"a “b” c", "d"}},
		{"backslashes", `"C:\new\a.csv" "a\"b"`, []string{`C:\new\a.csv`, `a"b`}},
		{"a combining accent", "e\u0301", []string{"\u00e9"}},
		{"a comment", "a # b", []string{"a"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := scanner{source: newSource("test", c.text)}
			var got []string
			for tok := s.next(); tok.kind != endOfText; tok = s.next() {
				got = append(got, tok.text)
			}
			if !slices.Equal(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
