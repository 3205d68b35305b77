package likelihood

import (
	"math"

	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/option"
)

// isPossible reports whether a log density is a number, and small enough that a sum of many cannot overflow.
func isPossible(logDensity float64) bool { return math.Abs(logDensity) < 1e290 }

// Constant is the part of the log-likelihood that does not depend on the parameters: −Σ ln y! over the counts.
func (o *Observer) Constant() (sum float64) {
	for _, c := range o.Columns {
		if !c.distribution().isCount {
			continue
		}
		for _, y := range c.Values {
			if !math.IsNaN(y) {
				sum -= logGamma(y + 1)
			}
		}
	}
	return sum
}

// LogLikelihood is that of the run last read, without the Constant. Values that are impossible under the
// run are counted and left out of the sum, so that a search can move toward runs that have fewer of them.
func (r *Reader) LogLikelihood() (sum float64, impossible int) {
	for column := range r.columns {
		c := &r.columns[column]
		a, b := r.Arguments(column)
		d := c.distribution()
		lastB := math.NaN()
		shared := 0.0
		for i, y := range c.Values {
			if math.IsNaN(y) {
				continue
			}
			if b[i] != lastB {
				lastB = b[i]
				shared = d.shared(lastB)
			}
			if term := d.logDensity(y, a[i], b[i]); isPossible(term) {
				sum += term + shared
			} else {
				impossible++
			}
		}
	}
	return sum, impossible
}

// ExplainImpossible returns an error about the first value that is impossible under the run last read, or nil if there is none.
func (r *Reader) ExplainImpossible(describeTime func(float64) string) error {
	for column, c := range r.columns {
		a, b := r.Arguments(column)
		for i, y := range c.Values {
			if math.IsNaN(y) || isPossible(c.distribution().logDensity(y, a[i], b[i])) {
				continue
			}
			arguments := []any{a[i], b[i]}[:len(c.Distribution.Args)]
			return syntax.Errorf(c.Pos,
				"no values of the free parameters were found under which %s can be %g at %s: the closest give %s%.4g",
				c.Name, y, describeTime(c.Times[i]), c.Distribution.Name, arguments,
			).Hintf(
				"check that value, and the ranges; if the model gives 0 there, start it earlier, use %v, or add a small number to the mean",
				option.Since)
		}
	}
	return nil
}
