package symbolic

import (
	"cmp"
	"math"
	"slices"
)

// Limits past which a formula is of no use to a reader.
const (
	maxTerms  = 48   // of an expanded sum
	maxLength = 1000 // of the text of a sum, in bytes
)

// Add returns t + u, in the shortest of three forms: with the common factor taken out; the same with
// the rest expanded; and expanded over a common denominator. It returns NaN if even that is too long.
func (t Term) Add(u Term) Term {
	switch {
	case t.IsZero():
		return u
	case u.IsZero():
		return t
	}
	both := []Term{t, u}
	common := commonFactor(both)
	best := collect(flatten(divideAll(both, common))).Mul(common)
	for _, outside := range []Term{common, overCommonDenominator(both)} {
		terms := expand(divideAll(both, outside))
		if terms == nil {
			continue
		}
		if other := collect(terms).Mul(outside); len(other.String()) < len(best.String()) {
			best = other
		}
	}
	if len(best.String()) > maxLength {
		return Number(math.NaN())
	}
	return best
}

// Sub returns t − u.
func (t Term) Sub(u Term) Term { return t.Add(u.Mul(Number(-1))) }

// exponentOf returns the exponent of a factor in t, or 0 if t lacks it.
func (t Term) exponentOf(base *factor) int {
	if i, found := slices.BinarySearchFunc(t.powers, power{base: base}, compareBases); found {
		return t.powers[i].exponent
	}
	return 0
}

// commonFactor returns the product of the powers that all the terms share, in their numerators or in their denominators.
func commonFactor(terms []Term) Term {
	common := Number(1)
	for _, p := range terms[0].powers {
		for _, t := range terms[1:] {
			// The exponent nearer to 0, or 0 if the signs differ.
			low, high := min(p.exponent, 0), max(p.exponent, 0)
			p.exponent = min(max(t.exponentOf(p.base), low), high)
		}
		if p.exponent != 0 {
			common.powers = append(common.powers, p)
		}
	}
	return common
}

// overCommonDenominator returns the factor whose removal leaves no term with a denominator:
// what their numerators share, over their least common denominator.
func overCommonDenominator(terms []Term) Term {
	common := commonFactor(terms)
	for _, t := range terms {
		for _, p := range t.powers {
			if missing := p.exponent - common.exponentOf(p.base); missing < 0 {
				common = common.Mul(powerOf(p.base, missing))
			}
		}
	}
	return common
}

func divideAll(terms []Term, divisor Term) (quotients []Term) {
	for _, t := range terms {
		quotients = append(quotients, t.Div(divisor))
	}
	return quotients
}

// flatten multiplies out each term that is just a coefficient times a sum: 2 (a + b) becomes 2a and 2b.
func flatten(terms []Term) (flat []Term) {
	for _, t := range terms {
		if sum := t.asSum(); sum != nil {
			flat = append(flat, divideAll(sum, Number(1/t.coefficient))...)
		} else {
			flat = append(flat, t)
		}
	}
	return flat
}

// expand multiplies out every sum in a numerator. It returns nil if that makes more than maxTerms terms.
func expand(terms []Term) []Term {
	for i := 0; i < len(terms); {
		k := slices.IndexFunc(terms[i].powers, func(p power) bool { return p.base.sum != nil && p.exponent > 0 })
		if k < 0 {
			i++
			continue
		}
		base := terms[i].powers[k].base
		inverseOfRest := powerOf(base, 1).Div(terms[i])
		terms = slices.Replace(terms, i, i+1, divideAll(base.sum, inverseOfRest)...)
		if len(terms) > maxTerms {
			return nil
		}
	}
	return terms
}

// collect returns the sum of the terms in a canonical form, so that equal sums have equal texts: like terms
// are combined, common factors are taken out, and the rest are sorted by their texts, those with a minus sign last.
func collect(terms []Term) Term {
	terms = combineLikeTerms(terms)
	switch len(terms) {
	case 0:
		return Term{}
	case 1:
		return terms[0]
	}
	outside := commonFactor(terms)
	terms = divideAll(terms, outside)
	outside.coefficient = commonCoefficient(terms)
	terms = divideAll(terms, Number(outside.coefficient))
	sign := func(t Term) float64 { return math.Copysign(1, t.coefficient) }
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(sign(b), sign(a)) })

	sum := &factor{text: "(" + formatSum(terms) + ")", sum: terms}
	for _, t := range terms {
		sum.value += t.Value()
	}
	return outside.Mul(powerOf(sum, 1))
}

// combineLikeTerms sorts the terms, adds up those that differ only in their coefficients, and drops those that cancel.
func combineLikeTerms(terms []Term) (combined []Term) {
	const roundingError = 1e-14 // relative to the coefficients that were added
	key := func(t Term) string { return Term{coefficient: 1, powers: t.powers}.String() }
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(key(a), key(b)) })
	for i := 0; i < len(terms); {
		sum := Term{powers: terms[i].powers}
		magnitude := 0.0
		for ; i < len(terms) && key(terms[i]) == key(sum); i++ {
			sum.coefficient += terms[i].coefficient
			magnitude += math.Abs(terms[i].coefficient)
		}
		if !(math.Abs(sum.coefficient) <= roundingError*magnitude) {
			combined = append(combined, sum)
		}
	}
	return combined
}

// commonCoefficient returns the number to take out of a sum, so that its value is positive and one of its terms has the coefficient ±1.
func commonCoefficient(terms []Term) float64 {
	least := math.Inf(1)
	value := 0.0
	for _, t := range terms {
		value += t.Value()
		if !t.IsNumber() {
			least = min(least, math.Abs(t.coefficient))
		}
	}
	if slices.ContainsFunc(terms, func(t Term) bool { return formatNumber(math.Abs(t.coefficient)) == "1" }) {
		least = 1
	}
	return math.Copysign(least, value)
}
