package likelihood

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/lang/expr"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
	"github.com/kermack/kermack/internal/text/spell"
)

// Column is one cell of an observation, at some of the model's times.
type Column struct {
	Name string
	*model.Observation
	Cell        int
	Times, From []float64 // new() counts from each From to its time
	Values      []float64 // NaN where there is nothing to fit
}

// Count is the number of values to fit.
func (c *Column) Count() (count int) {
	for _, y := range c.Values {
		if !math.IsNaN(y) {
			count++
		}
	}
	return count
}

// Wanted names the columns of data that a model observes.
func Wanted(m *model.Model) []string { return cellNames(m.Observed) }

// Levels names those that it observes as they stand, and not by the period.
func Levels(m *model.Model) []string {
	return cellNames(slices.DeleteFunc(slices.Clone(m.Observed), CountsPeriods))
}

func cellNames(observed []*model.Observation) (names []string) {
	for _, o := range observed {
		for cell := range o.Shape.Size() {
			names = append(names, o.Shape.CellName(o.Column, cell))
		}
	}
	return names
}

// Offset is what must be taken off the times of a series to make them the model's.
func Offset(m *model.Model, s *data.Series) float64 {
	if !s.Dated || m.Time.Epoch == nil {
		return 0
	}
	return float64(m.Time.Epoch.Unix() / (24 * 60 * 60))
}

type matcher struct {
	*model.Model
	*data.Series
	notes note.List
}

// Match pairs a model's observations with the columns of a series, and says what it leaves out.
func Match(m *model.Model, s *data.Series) (columns []Column, notes note.List, err error) {
	mt := &matcher{Model: m, Series: s}
	switch {
	case len(m.Observed) == 0:
		return nil, nil, fmt.Errorf("%s does not say how it relates to data: add a line such as: observe cases ~ negbin(new(onset), k)", m.Name)
	case s.Dated && m.Time.Epoch == nil:
		return nil, nil, fmt.Errorf("the data have dates, from %s on, but the model has none: start it on a date, as in: time %[1]s to %s", s.When(s.Times[0]), s.When(s.Times[len(s.Times)-1]+1))
	case !s.Dated && m.Time.Epoch != nil:
		mt.note("the data have no dates, so their day 0 is taken for the model's start, %s", m.Time.Date(0))
	}
	var absent []string
	for _, o := range m.Observed {
		for cell := range o.Shape.Size() {
			c := Column{Name: o.Shape.CellName(o.Column, cell), Observation: o, Cell: cell}
			if found := s.Column(c.Name); found == nil {
				absent = append(absent, c.Name)
			} else if err := mt.fill(&c, found); err != nil {
				return nil, nil, err
			} else if c.Count() > 0 {
				columns = append(columns, c)
			}
		}
	}
	switch {
	case len(absent) == len(Wanted(m)):
		return nil, nil, fmt.Errorf("the model observes %s, and the data have no such column, only %s: say which it is, as in --column '%s=HEADER'", spell.List(absent), spell.List(s.Names()), absent[0])
	case columns == nil:
		return nil, nil, errors.New("no value of the data is left to fit: " + spell.List(mt.notes.Say(option.Neutral)))
	case absent != nil:
		mt.note("the data have no column %s, so the fit is to the others alone", spell.List(absent))
	}
	return columns, mt.notes, nil
}

func (mt *matcher) note(format string, args ...any) {
	mt.notes.Add(note.Infof(note.Other, format, args...))
}

// CountsPeriods reports whether an observation reads new().
func CountsPeriods(o *model.Observation) (counts bool) {
	for _, arg := range o.Args {
		expr.Walk(func(n *expr.Node) {
			_, isNew := n.Meaning.(model.New)
			counts = counts || isNew
		}, arg.Node)
	}
	return counts
}

func (mt *matcher) fill(c *Column, found *data.Column) error {
	periods, offset, kind := CountsPeriods(c.Observation), Offset(mt.Model, mt.Series), noises[c.Distribution.Name]
	if periods && found.From == nil && mt.Period == 0 {
		return syntax.Errorf(c.Pos, "new() needs to know the period that each row of %s covers, but the rows have no regular spacing", c.Name).
			Hintf("if the column is a running total, add --cumulative %s; or cut the data to a regular stretch with --since and --until", c.Name)
	}
	reasons, leftOut, fractions := []string{"missing", "suppressed", "negative", "0, which a lognormal never gives", "for a time before the model starts"}, map[int]int{}, false
	for i, y := range found.Values {
		t := mt.Times[i] - offset
		from, reason := t, -1
		if periods && found.From != nil {
			from = found.From[i] - offset
		} else if periods {
			from = t - mt.Period
		}
		switch {
		case t < mt.Time.Start || from < mt.Time.Start:
			reason = 4
		case found.IsSuppressed(i):
			reason = 1
		case math.IsNaN(y):
			reason = 0
		case y < 0 && (c.Distribution.Name != "normal" || periods || found.From != nil):
			reason = 2
		case y == 0 && c.Distribution.Name == "lognormal":
			reason = 3
		}
		fractions = fractions || reason < 0 && y != math.Floor(y)
		if reason >= 0 {
			y = math.NaN()
			leftOut[reason]++
		}
		if from >= mt.Time.Start {
			c.Times, c.From, c.Values = append(c.Times, t), append(c.From, from), append(c.Values, y)
		}
	}
	for reason, text := range reasons {
		if count := leftOut[reason]; count > 0 {
			mt.note("the fit leaves out %d of the %d values of %s, as %s", count, len(found.Values), c.Name, text)
		}
	}
	if leftOut[2] > 0 && found.From != nil {
		mt.note("where the total of %s fell only because one value was too low, the rise after it is too great, and is still fitted: blank that value in the file", c.Name)
	}
	if fractions && kind.isCount {
		mt.note("%s has fractions, but %s is for counts: if these are means or rates, the intervals are not to be trusted", c.Name, c.Distribution.Name)
	}
	return nil
}
