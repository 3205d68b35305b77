package symbolic

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// Limits past which a formula is of no use to a reader.
const mostTerms, mostLetters = 48, 1000

// Add is t + u.
func (t Term) Add(u Term) Term {
	switch {
	case t.IsZero():
		return u
	case u.IsZero():
		return t
	}
	both := []Term{t, u}
	common, overOne := shared(both), denominator(both)
	best := sumOf(opened(divided(both, common))).Mul(common)
	for _, outside := range []Term{common, overOne} {
		if terms := expanded(divided(both, outside)); terms != nil {
			if other := sumOf(terms).Mul(outside); len(other.String()) < len(best.String()) {
				best = other
			}
		}
	}
	if len(best.String()) > mostLetters {
		return Number(math.NaN())
	}
	return best
}

func (t Term) exponent(of power) int {
	if at, found := slices.BinarySearchFunc(t.powers, of, byText); found {
		return t.powers[at].n
	}
	return 0
}

// shared is the powers that all the terms have.
func shared(terms []Term) Term {
	common := Number(1)
	for _, p := range terms[0].powers {
		for _, t := range terms[1:] {
			p.n = min(max(t.exponent(p), min(p.n, 0)), max(p.n, 0))
		}
		if p.n != 0 {
			common.powers = append(common.powers, p)
		}
	}
	return common
}

// denominator is what the terms share, over all that any of them divides by.
func denominator(terms []Term) Term {
	common := shared(terms)
	for _, t := range terms {
		for _, p := range t.powers {
			if missing := p.n - common.exponent(p); missing < 0 {
				common = common.Mul(Term{1, []power{{p.factor, missing}}})
			}
		}
	}
	return common
}

func divided(terms []Term, by Term) (quotients []Term) {
	for _, t := range terms {
		quotients = append(quotients, t.Div(by))
	}
	return quotients
}

// opened removes the parentheses that only a number stands before.
func opened(terms []Term) (all []Term) {
	for _, t := range terms {
		if len(t.powers) == 1 && t.powers[0].n == 1 && t.powers[0].sum != nil {
			all = append(all, divided(t.powers[0].sum, Number(1/t.number))...)
		} else {
			all = append(all, t)
		}
	}
	return all
}

// expanded multiplies out all sums above the line. It is nil if that makes too many terms.
func expanded(terms []Term) []Term {
	for i := 0; i < len(terms); {
		at := slices.IndexFunc(terms[i].powers, func(p power) bool { return p.sum != nil && p.n > 0 })
		if at < 0 {
			i++
			continue
		}
		sum := terms[i].powers[at].factor
		terms = slices.Replace(terms, i, i+1, divided(sum.sum, Term{1, []power{{sum, 1}}}.Div(terms[i]))...)
		if len(terms) > mostTerms {
			return nil
		}
	}
	return terms
}

// sumOf collects like terms, and writes their sum in one standard way.
func sumOf(terms []Term) Term {
	kind := func(t Term) string { return Term{1, t.powers}.String() }
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(kind(a), kind(b)) })
	var collected []Term
	for i := 0; i < len(terms); {
		sum, size := Term{0, terms[i].powers}, 0.0
		for ; i < len(terms) && kind(terms[i]) == kind(sum); i++ {
			sum.number, size = sum.number+terms[i].number, size+math.Abs(terms[i].number)
		}
		if !(math.Abs(sum.number) <= 1e-14*size) {
			collected = append(collected, sum)
		}
	}
	switch len(collected) {
	case 0:
		return Term{}
	case 1:
		return collected[0]
	}
	outside := shared(collected)
	collected = divided(collected, outside)
	outside.number = leadingNumber(collected)
	sum := &factor{sum: divided(collected, Number(outside.number))}
	slices.SortStableFunc(sum.sum, func(a, b Term) int { return cmp.Compare(math.Copysign(1, b.number), math.Copysign(1, a.number)) })
	for _, t := range sum.sum {
		sum.value += t.Value()
	}
	sum.text = "(" + sumText(sum.sum) + ")"
	return outside.Mul(Term{1, []power{{sum, 1}}})
}

// leadingNumber is what to take out of a sum, so that it is positive and has a term with no number before it.
func leadingNumber(terms []Term) float64 {
	least, value := math.Inf(1), 0.0
	for _, t := range terms {
		value += t.Value()
		if !t.IsNumber() {
			least = min(least, math.Abs(t.number))
		}
	}
	if slices.ContainsFunc(terms, func(t Term) bool { return digits(math.Abs(t.number)) == "1" }) {
		least = 1
	}
	return math.Copysign(least, value)
}

func sumText(terms []Term) string {
	var text strings.Builder
	for i, t := range terms {
		switch own, negative := strings.CutPrefix(t.String(), "-"); {
		case i == 0:
			text.WriteString(t.String())
		case negative:
			text.WriteString(" - " + own)
		default:
			text.WriteString(" + " + own)
		}
	}
	return text.String()
}
