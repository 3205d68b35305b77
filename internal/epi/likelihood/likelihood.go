package likelihood

import (
	"math"
	"math/rand/v2"

	"github.com/kermack/kermack/internal/lang/syntax"
)

// Constant is the part of the log-likelihood that no parameter moves: −Σ ln y! over the counts.
func (o *Observer) Constant() (sum float64) {
	for _, c := range o.Columns {
		for _, y := range c.Values {
			if noises[c.Distribution.Name].isCount && !math.IsNaN(y) {
				sum -= logGamma(y + 1)
			}
		}
	}
	return sum
}

// LogLikelihood is that of the run last read, without the Constant. Values that the run
// rules out are counted instead, so that a search can make its way to where there are none.
func (r *Reader) LogLikelihood() (sum float64, impossible int) {
	for column := range r.Columns {
		c := &r.Columns[column]
		a, b := r.Arguments(column)
		logDensity := noises[c.Distribution.Name].logDensity
		second, shared := math.NaN(), 0.0
		for i, y := range c.Values {
			if math.IsNaN(y) {
				continue
			}
			if b[i] != second {
				second, shared = b[i], ofSecond(c.Distribution.Name, b[i])
			}
			if term := logDensity(y, a[i], b[i]); math.Abs(term) < 1e290 {
				sum += term + shared
			} else {
				impossible++
			}
		}
	}
	return sum, impossible
}

// Impossible explains the first value that the run last read rules out. describe writes a time.
func (r *Reader) Impossible(describe func(float64) string) error {
	for column, c := range r.Columns {
		a, b := r.Arguments(column)
		for i, y := range c.Values {
			if term := noises[c.Distribution.Name].logDensity(y, a[i], b[i]); !math.IsNaN(y) && !(math.Abs(term) < 1e290) {
				arguments := []any{a[i], b[i]}[:len(c.Args)]
				return syntax.Errorf(c.Pos, "no values of the free parameters were found under which %s can be %g at %s: the closest give %s%.4g", c.Name, y, describe(c.Times[i]), c.Distribution.Name, arguments).
					Hintf("check that value, and the ranges; if the model gives 0 there, start it earlier, use --since, or add a small number to the mean")
			}
		}
	}
	return nil
}

// Centre is the mean of a column's distribution, or the median of a lognormal.
func (c *Column) Centre(a, b float64) float64 { return noises[c.Distribution.Name].centre(a, b) }

// Draw draws a value of a column. It is NaN if the arguments are not those of a distribution.
func (c *Column) Draw(a, b float64, source rand.Source) float64 {
	kind := noises[c.Distribution.Name]
	likely := max(math.Floor(kind.centre(a, b)), 0)
	if !kind.isCount {
		likely = max(kind.centre(a, b), math.SmallestNonzeroFloat64)
	}
	if math.IsNaN(kind.logDensity(likely, a, b)) && kind.centre(a, b) != 0 || math.IsNaN(a+b) || math.IsInf(a, 1) {
		return math.NaN()
	} else if c.Distribution.Name != "normal" && kind.centre(a, b) == 0 {
		return 0
	}
	return kind.draw(a, b, source)
}
