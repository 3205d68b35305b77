package symbolic

import (
	"math"
	"testing"
)

var a, b, c = Symbol("a", 2), Symbol("b", 3), Symbol("c", 5)

// A formulaCase is a term, with its text and its value as worked out by hand for a = 2, b = 3 and c = 5.
type formulaCase struct {
	name  string
	term  Term
	text  string
	value float64
}

func checkFormulas(t *testing.T, cases []formulaCase) {
	for _, f := range cases {
		t.Run(f.name, func(t *testing.T) {
			if f.term.String() != f.text || !(math.Abs(f.term.Value()-f.value) <= 1e-12) {
				t.Errorf("got %v = %v, want %s = %v", f.term, f.term.Value(), f.text, f.value)
			}
		})
	}
}

func TestMulDivPow(t *testing.T) {
	checkFormulas(t, []formulaCase{
		{"factors are sorted", c.Mul(a).Mul(b), "a * b * c", 30},
		{"equal factors make a power", a.Mul(b).Mul(a), "a^2 * b", 12},
		{"factors cancel", a.Mul(b).Div(a), "b", 3},
		{"all factors cancel", a.Div(a), "1", 1},
		{"sums cancel", a.Add(b).Mul(c).Div(b.Add(a)), "c", 5},
		{"times zero", a.Mul(Term{}), "0", 0},
		{"negative exponent", Number(2).Mul(a).Div(b).Pow(-2), "b^2 / (4 * a^2)", 9. / 16},
		{"zero exponent", a.Pow(0), "1", 1},
	})
}

func TestString(t *testing.T) {
	checkFormulas(t, []formulaCase{
		{"one fraction", a.Div(b).Div(c), "a / (b * c)", 2. / 15},
		{"empty numerator", a.Pow(-1), "1 / a", 0.5},
		{"negative", a.Mul(Number(-1)), "-a", -2},
		{"short coefficient", a.Mul(Number(0.5)), "0.5 * a", 1},
		{"shorter as a divisor", a.Div(Number(7)), "a / 7", 2. / 7},
		{"sums come last", a.Add(b).Mul(c), "c * (a + b)", 25},
	})
}
