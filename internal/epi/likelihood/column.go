package likelihood

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
)

// Column is one cell of an observation, at some of the model's times.
type Column struct {
	*model.Observation
	Name   string    // with the cell, as in cases[child]
	Cell   int       // of the observation's shape
	Times  []float64 // on the model's clock
	From   []float64 // the start of each period: new() counts from From[i] to Times[i]
	Values []float64 // NaN where there is nothing to fit
}

func (c *Column) distribution() *distribution { return distributions[c.Distribution.Name] }

// Count is the number of values to fit.
func (c *Column) Count() (count int) {
	for _, y := range c.Values {
		if !math.IsNaN(y) {
			count++
		}
	}
	return count
}

// Centre is the mean of the column's distribution with the arguments a and b, or the median of a lognormal.
func (c *Column) Centre(a, b float64) float64 { return c.distribution().centre(a, b) }

// Draw draws a value from the column's distribution with the arguments a and b. It is NaN if they are invalid.
func (c *Column) Draw(a, b float64, source rand.Source) float64 {
	d := c.distribution()
	centre := d.centre(a, b)

	// The arguments are invalid if even a value near the centre has no density.
	nearCentre := max(centre, math.SmallestNonzeroFloat64)
	if d.isCount {
		nearCentre = max(math.Floor(centre), 0)
	}
	hasNoDensity := centre != 0 && math.IsNaN(d.logDensity(nearCentre, a, b))
	switch {
	case hasNoDensity || math.IsNaN(a+b) || math.IsInf(a, 1):
		return math.NaN()
	case centre == 0 && !d.allowsNegative:
		return 0
	}
	return d.draw(a, b, source)
}

// ObservedColumns names the columns of data that a model observes.
func ObservedColumns(m *model.Model) []string { return cellNames(m.Observations) }

// PrevalenceColumns names the columns that a model observes as prevalence, and not as incidence.
func PrevalenceColumns(m *model.Model) []string {
	return cellNames(slices.DeleteFunc(slices.Clone(m.Observations), IsIncidence))
}

func cellNames(observed []*model.Observation) (names []string) {
	for _, o := range observed {
		for cell := range o.Shape.Size() {
			names = append(names, o.Shape.CellName(o.Column, cell))
		}
	}
	return names
}

// IsIncidence reports whether an observation reads new(), and so counts events over a period.
func IsIncidence(o *model.Observation) (readsNew bool) {
	for _, arg := range o.Distribution.Args {
		expr.Walk(func(n *expr.Node) { readsNew = readsNew || isNew(n) }, arg.Node)
	}
	return readsNew
}

// isNew reports whether a node is a call of new().
func isNew(n *expr.Node) bool {
	_, ok := n.Meaning.(model.New)
	return ok
}
