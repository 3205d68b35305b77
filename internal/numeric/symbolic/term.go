// Package symbolic does just enough computer algebra to write a formula, such as that of R0, as a person would.
//
// Every expression is a Term: a coefficient times integer powers of factors. A factor is a symbol, a function call, or a sum
// of terms. So products and quotients stay factored, and equal factors cancel. Only addition has choices to make:
// it tries a few forms of the sum, and keeps the one with the shortest text.
//
// Each factor also carries its numeric value at the model's parameters. That decides conditions and
// the signs of sums, and lets a caller check a formula against a numeric result.
package symbolic

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Term is a coefficient times powers of factors. The zero Term is 0.
type Term struct {
	coefficient float64
	powers      []power // sorted by the texts of their bases
}

// A power is a factor with an exponent other than 0.
type power struct {
	base     *factor
	exponent int
}

// A factor is a symbol, a function call or a sum. Factors are equal if their texts are.
type factor struct {
	text  string
	value float64
	sum   []Term // the terms, if it is a sum
}

func compareBases(a, b power) int { return cmp.Compare(a.base.text, b.base.text) }

// Number returns a constant.
func Number(x float64) Term { return Term{coefficient: x} }

// Symbol returns a name, or any text that needs no parentheses, with its numeric value.
func Symbol(text string, value float64) Term { return powerOf(&factor{text: text, value: value}, 1) }

// powerOf returns the term base^exponent.
func powerOf(base *factor, exponent int) Term {
	return Term{coefficient: 1, powers: []power{{base, exponent}}}
}

// IsZero reports whether t is 0 whatever the values of the symbols.
func (t Term) IsZero() bool { return t.coefficient == 0 }

// IsNumber reports whether t has no symbols.
func (t Term) IsNumber() bool { return len(t.powers) == 0 }

// asSum returns the terms of the sum if t is just a coefficient times one sum, and otherwise nil.
func (t Term) asSum() []Term {
	if len(t.powers) != 1 || t.powers[0].exponent != 1 {
		return nil
	}
	return t.powers[0].base.sum
}

// Value returns t at the values of its symbols. It is NaN if Add gave up on a formula that grew too long.
func (t Term) Value() float64 {
	value := t.coefficient
	for _, p := range t.powers {
		value *= math.Pow(p.base.value, float64(p.exponent))
	}
	return value
}

// Mul returns t × u.
func (t Term) Mul(u Term) Term {
	if t.IsZero() || u.IsZero() {
		return Term{}
	}
	powers := slices.Clone(t.powers)
	for _, p := range u.powers {
		if i, found := slices.BinarySearchFunc(powers, p, compareBases); found {
			powers[i].exponent += p.exponent
		} else {
			powers = slices.Insert(powers, i, p)
		}
	}
	powers = slices.DeleteFunc(powers, func(p power) bool { return p.exponent == 0 })
	return Term{coefficient: t.coefficient * u.coefficient, powers: powers}
}

// Pow returns tⁿ.
func (t Term) Pow(n int) Term {
	raised := Number(math.Pow(t.coefficient, float64(n)))
	if n == 0 {
		return raised
	}
	for _, p := range t.powers {
		raised.powers = append(raised.powers, power{p.base, p.exponent * n})
	}
	return raised
}

// Div returns t / u.
func (t Term) Div(u Term) Term { return t.Mul(u.Pow(-1)) }

// String writes t in the model language, as a single fraction.
func (t Term) String() string {
	if sum := t.asSum(); sum != nil && t.coefficient == 1 {
		return formatSum(sum)
	}
	var numerator, denominator []string
	magnitude := math.Abs(t.coefficient)
	coefficient, reciprocal := formatNumber(magnitude), formatNumber(1/magnitude)
	switch {
	case len(reciprocal) < len(coefficient)-2 && magnitude != 0: // x / 3, and not 0.3333333333 * x
		denominator = append(denominator, reciprocal)
	case coefficient != "1":
		numerator = append(numerator, coefficient)
	}
	sumsLast := func(a, b power) int { return min(len(a.base.sum), 1) - min(len(b.base.sum), 1) }
	for _, p := range slices.SortedStableFunc(slices.Values(t.powers), sumsLast) {
		text := p.base.text
		if n := max(p.exponent, -p.exponent); n > 1 {
			text += "^" + strconv.Itoa(n)
		}
		if p.exponent > 0 {
			numerator = append(numerator, text)
		} else {
			denominator = append(denominator, text)
		}
	}
	text := cmp.Or(strings.Join(numerator, " * "), "1")
	switch {
	case len(denominator) == 1:
		text += " / " + denominator[0]
	case len(denominator) > 1:
		text += " / (" + strings.Join(denominator, " * ") + ")"
	}
	if t.coefficient < 0 {
		return "-" + text
	}
	return text
}

// formatSum writes a sum without parentheses around it.
func formatSum(terms []Term) string {
	var text strings.Builder
	for i, t := range terms {
		unsigned, negative := strings.CutPrefix(t.String(), "-")
		switch {
		case i == 0:
			text.WriteString(t.String())
		case negative:
			text.WriteString(" - " + unsigned)
		default:
			text.WriteString(" + " + unsigned)
		}
	}
	return text.String()
}

// formatNumber writes ten significant digits, which hides rounding error.
func formatNumber(x float64) string { return strconv.FormatFloat(x, 'g', 10, 64) }
