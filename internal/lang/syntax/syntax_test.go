package syntax

import (
	"fmt"
	"strings"
	"testing"
)

// bracketed shows how an expression was grouped.
func bracketed(x Expr) string {
	switch x := x.(type) {
	case *Binary:
		return fmt.Sprintf("(%s %s %s)", bracketed(x.X), x.Op, bracketed(x.Y))
	case *Unary:
		return fmt.Sprintf("(%s %s)", x.Op, bracketed(x.X))
	}
	return Format(x)
}

func TestGrouping(t *testing.T) {
	for text, want := range map[string]string{
		"-x^2":                     "(- (x ^ 2))",
		"a^b^c":                    "(a ^ (b ^ c))",
		"2^-x*y":                   "((2 ^ (- x)) * y)",
		"a - b - c":                "((a - b) - c)",
		"a - (b - c)":              "(a - (b - c))",
		"a / b * c + d":            "(((a / b) * c) + d)",
		"(-a)^2":                   "((- a) ^ 2)",
		"not a < b and c or d":     "(((not (a < b)) and c) or d)",
		"a or b and not c":         "(a or (b and (not c)))",
		"β × S − 1e−3 ≥ 2020‑3‑4":  "(((β * S) - 1e-3) >= 2020-03-04)",
		`x[age = “65+”, 2] + rate`: `(x[age = "65+", 2] + rate)`,
		"2020 - 3 - 4":             "((2020 - 3) - 4)",
		"1/70/365":                 "((1 / 70) / 365)",
	} {
		for range 2 { // what Format writes must read back alike
			list, err := ParseList("test", text)
			if err != nil {
				t.Fatal(err)
			}
			if got := bracketed(list[0]); got != want {
				t.Errorf("%s is %s, want %s", text, got, want)
			}
			text = Format(list[0])
		}
	}
}

func TestKeywordsAreNamesElsewhere(t *testing.T) {
	f, errors := Parse("test", "param to = 1\nparam from = 2\nparam step = 3\nfrom from to to: step *= to\nfrom = 4\nscenario time { at = 1; when = 2 }")
	if errors != nil || len(f.Rules) != 2 || len(f.Scenarios[0].Rules) != 2 {
		t.Errorf("got %d rules and %v", len(f.Rules), errors)
	}
}

func TestDiagnosticShowsItsPlace(t *testing.T) {
	_, errors := Parse("m.epi", "# β\nlet β = 2 ** 3\n")
	want := "m.epi:2:11: ** is not an operator\n    let β = 2 ** 3\n              ^\n    write a power with ^"
	if got := errors.Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLimits(t *testing.T) {
	for text, want := range map[string]string{
		"let x = " + strings.Repeat("(", 100_000):        "nested more than 100",
		"let x = " + strings.Repeat("-", 100_000):        "nested more than 100",
		"let x = " + strings.Repeat("1 + ", 5_000) + "1": "more than 2000 terms",
		strings.Repeat("x = 1\n", 30_000):                "at most 20000 statements",
		strings.Repeat("?\n", 30_000):                    "only the first 100",
	} {
		if _, errors := Parse("test", text); !strings.Contains(errors.Error(), want) {
			t.Errorf("%.20s…: got %.200s, want %s", text, errors, want)
		}
	}
}
