package symbolic

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestAddAndSub(t *testing.T) {
	one, two := Number(1), Number(2)
	checkFormulas(t, []formulaCase{
		{"plus zero", Term{}.Add(a).Add(Term{}), "a", 2},
		{"terms are sorted", c.Add(a).Add(b), "a + b + c", 10},
		{"like terms", a.Add(b).Add(a), "2 * a + b", 7},
		{"terms cancel", a.Add(b).Sub(a), "b", 3},
		{"rounding error cancels", Number(0.1).Mul(a).Add(Number(0.2).Mul(a)).Sub(Number(0.3).Mul(a)), "0", 0},
		{"common factor", a.Mul(b).Add(a.Mul(c)), "a * (b + c)", 16},
		{"common coefficient", two.Mul(a).Add(two.Mul(b)), "2 * (a + b)", 10},
		{"a sum is kept positive", a.Sub(b), "-(b - a)", -1},
		{"shares add up to 1", a.Div(a.Add(b)).Add(b.Div(a.Add(b))), "1", 1},
		{"common denominator", one.Sub(a.Div(a.Add(b))), "b / (a + b)", 0.6},
		{"separate fractions are shorter", a.Div(b).Add(one.Div(c)), "1 / c + a / b", 13. / 15},
		{"difference of squares", b.Add(a).Mul(b.Sub(a)).Add(a.Pow(2)), "b^2", 9},
	})
}

func TestAddGivesUpOnLongFormulas(t *testing.T) {
	var sum Term
	for i := range 30 {
		sum = sum.Add(Symbol(fmt.Sprint(strings.Repeat("x", maxLength/20), i), 1))
	}
	if !math.IsNaN(sum.Value()) {
		t.Errorf("got a formula of %d bytes", len(sum.String()))
	}
}

// evaluateText computes a formula at the values of a, b and c, with the Go type checker's exact arithmetic on constants.
func evaluateText(t *testing.T, formula string) float64 {
	text := strings.NewReplacer("a", "2.0", "b", "3.0", "c", "5.0").Replace(formula)
	text = regexp.MustCompile(`[\d.]+(e[-+]\d+)?`).ReplaceAllString(text, "(1.0*$0)")
	// Go has no operator for powers, so each is written out as a product. Every base is in parentheses by now.
	powers := regexp.MustCompile(`\^\(1\.0\*(\d+)\)`)
	for match := powers.FindStringSubmatchIndex(text); match != nil; match = powers.FindStringSubmatchIndex(text) {
		start := match[0] - 1
		for strings.Count(text[start:match[0]], "(") != strings.Count(text[start:match[0]], ")") {
			start--
		}
		exponent, _ := strconv.Atoi(text[match[2]:match[3]])
		text = text[:start] + "(1" + strings.Repeat("*"+text[start:match[0]], exponent) + ")" + text[match[1]:]
	}
	result, err := types.Eval(token.NewFileSet(), nil, token.NoPos, text)
	if err != nil {
		t.Fatalf("%s: %v", formula, err)
	}
	value, _ := constant.Float64Val(result.Value)
	return value
}

// Simplification must change neither the value that a term carries, nor the value of its text.
func TestRandomFormulasKeepTheirValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var formula func(depth int) (Term, float64)
	formula = func(depth int) (Term, float64) {
		if depth == 0 {
			i := random.IntN(4)
			return []Term{a, b, c, Number(4)}[i], []float64{2, 3, 5, 4}[i]
		}
		left, x := formula(depth - 1)
		right, y := formula(random.IntN(depth))
		op := random.IntN(4)
		switch {
		case op == 0:
			return left.Mul(right), x * y
		case op == 1 && math.Abs(y) > 1e-3:
			return left.Div(right), x / y
		case op == 2:
			return left.Sub(right), x - y
		}
		return left.Add(right), x + y
	}
	for range 500 {
		term, want := formula(4)
		tolerance := 1e-7 * (1 + math.Abs(want)) // the text has ten digits
		if got := term.Value(); !(math.Abs(got-want) <= tolerance) {
			t.Fatalf("%v has the value %v, want %v", term, got, want)
		}
		if got := evaluateText(t, term.String()); !(math.Abs(got-want) <= tolerance) {
			t.Fatalf("the text %v comes to %v, want %v", term, got, want)
		}
	}
}
