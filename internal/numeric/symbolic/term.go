// Package symbolic does just enough symbolic arithmetic to write a formula as a
// person would: products stay factored, and a sum takes the shortest of a few forms.
package symbolic

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Term is a number times powers of factors. The zero Term is 0.
type Term struct {
	number float64
	powers []power // in the order of their texts
}

type power struct {
	*factor
	n int
}

// A factor is a name, a call or a sum. Equal factors have equal texts.
type factor struct {
	text  string
	value float64
	sum   []Term
}

// Number is a constant.
func Number(x float64) Term { return Term{number: x} }

// Symbol is a name, or any text that needs no parentheses, with its present value.
func Symbol(text string, value float64) Term {
	return Term{1, []power{{&factor{text: text, value: value}, 1}}}
}

// IsZero reports whether t is 0 whatever the symbols are.
func (t Term) IsZero() bool { return t.number == 0 }

// IsNumber reports whether t has no symbols.
func (t Term) IsNumber() bool { return len(t.powers) == 0 }

// Value is t at the symbols' present values. It is NaN if t grew too long to be of use.
func (t Term) Value() float64 {
	value := t.number
	for _, p := range t.powers {
		value *= math.Pow(p.value, float64(p.n))
	}
	return value
}

// Mul is t × u.
func (t Term) Mul(u Term) Term {
	if t.IsZero() || u.IsZero() {
		return Term{}
	}
	powers := slices.Clone(t.powers)
	for _, p := range u.powers {
		if at, found := slices.BinarySearchFunc(powers, p, byText); found {
			powers[at].n += p.n
		} else {
			powers = slices.Insert(powers, at, p)
		}
	}
	return Term{t.number * u.number, slices.DeleteFunc(powers, func(p power) bool { return p.n == 0 })}
}

func byText(a, b power) int { return cmp.Compare(a.text, b.text) }

// Pow is t to a whole power.
func (t Term) Pow(n int) Term {
	raised := Number(math.Pow(t.number, float64(n)))
	for _, p := range t.powers {
		if n != 0 {
			raised.powers = append(raised.powers, power{p.factor, p.n * n})
		}
	}
	return raised
}

// Div is t / u.
func (t Term) Div(u Term) Term { return t.Mul(u.Pow(-1)) }

// Sub is t − u.
func (t Term) Sub(u Term) Term { return t.Add(u.Mul(Number(-1))) }

// String writes t in the language of models.
func (t Term) String() string {
	if t.number == 1 && len(t.powers) == 1 && t.powers[0].n == 1 && t.powers[0].sum != nil {
		return sumText(t.powers[0].sum)
	}
	var above, below []string
	switch size := math.Abs(t.number); {
	case len(digits(1/size)) < len(digits(size))-2 && size != 0:
		below = append(below, digits(1/size))
	case digits(size) != "1":
		above = append(above, digits(size))
	}
	for _, p := range slices.SortedStableFunc(slices.Values(t.powers), func(a, b power) int { return min(len(a.sum), 1) - min(len(b.sum), 1) }) {
		text := p.text
		if n := max(p.n, -p.n); n > 1 {
			text += "^" + strconv.Itoa(n)
		}
		if p.n > 0 {
			above = append(above, text)
		} else {
			below = append(below, text)
		}
	}
	text := cmp.Or(strings.Join(above, " * "), "1")
	switch {
	case len(below) == 1:
		text += " / " + below[0]
	case len(below) > 1:
		text += " / (" + strings.Join(below, " * ") + ")"
	}
	if t.number < 0 {
		return "-" + text
	}
	return text
}

func digits(x float64) string { return strconv.FormatFloat(x, 'g', 10, 64) }
