package series

import (
	"cmp"
	"math"
	"slices"
)

// finish does what the flags ask, and notes what it sees in the result. Running
// totals are turned into counts before any row is cut, so that the first row kept has its count.
func (d *draft) finish() error {
	whole := d.spacingOf(d.Times)
	if first, end := d.bounds(); whole.period == 0 && whole.months == 0 && end-first >= 5 {
		whole = d.spacingOf(d.Times[first:end])
	}
	if d.asked.Count && len(d.Times) == 1 && d.unit <= inDates {
		whole.period = 1
	}
	if err := d.dateByEnd(whole); err != nil {
		return err
	}
	d.noteRunningTotals()
	d.noteAddedRates()
	first, end := 0, len(d.Times)
	if d.asked.Weekly {
		var err error
		if first, end, err = d.addWeeks(whole); err != nil {
			return err
		}
		d.unit = inWeeks
	}
	for i := range d.Columns {
		if d.Columns[i].Cumulative {
			d.difference(&d.Columns[i])
		}
	}
	d.Keep(first, end)
	if err := d.cut(); err != nil {
		return err
	}
	if err := d.dropEmptyColumns(); err != nil {
		return err
	}
	s := d.spacingAfterCut(whole)
	d.Period = s.period
	d.noteSpacing(s)
	d.noteValues()
	return nil
}

// spacingAfterCut trusts the whole file where too few rows are left to show a spacing of their own.
func (d *draft) spacingAfterCut(whole spacing) spacing {
	if len(d.Times) < 5 && d.unit != inWeeks && (whole.period > 0 || whole.months > 0) {
		return whole
	}
	return d.spacingOf(d.Times)
}

// dateByEnd moves dates from the first day of their period to the last, or offers to.
func (d *draft) dateByEnd(s spacing) error {
	f := d.file
	switch {
	case d.unit == inWeeks || d.unit == inMonths || !d.Dated && headsWeeks(d.heading):
		if d.asked.datedByStart {
			f.notef(0, "--dated start does nothing here: numbered weeks and months are dated by their last day already")
		}
	case !d.asked.datedByStart:
		startsMonths := s.months > 0 && dateOf(d.Times[0]).Day() == 1
		if d.asked.Dated == "" && (startsMonths || headsStart(d.heading) && s.period != 1) {
			f.notef(0, "%s seems to date each period by its first day, but a row is taken to end on its date; --dated start moves the dates to the last day",
				quote(cmp.Or(d.heading, "the header")))
		}
	case s.months > 0:
		for i, t := range d.Times {
			d.Times[i] = dayOf(dateOf(t).AddDate(0, s.months, 0)) - 1
		}
		if slices.ContainsFunc(d.Times, func(t float64) bool { return dateOf(t+1).Day() != dateOf(d.Times[0]+1).Day() }) {
			return flagErrorf("--dated start: the dates of %s are at the ends of months already", f.name)
		}
	case s.period >= 1:
		for i := range d.Times {
			d.Times[i] += s.period - 1
		}
	case headsWeeks(d.heading): // however irregular
		return d.dateByEnd(spacing{period: 7})
	default:
		return f.errorf(0, "--dated start needs rows a regular number of days apart, to know where a period ends; keep such a part with --since and --until")
	}
	return nil
}

// difference turns a running total into the counts since its previous value.
func (d *draft) difference(c *Column) {
	c.From = missingValues(len(c.Values))
	previous, since := math.NaN(), math.NaN()
	for i, total := range c.Values {
		if !math.IsNaN(total) {
			if math.IsNaN(previous) {
				c.Opening = d.Times[i]
			}
			c.Values[i], c.From[i] = total-previous, since
			previous, since = total, d.Times[i]
		}
	}
}

// bounds gives the range of the rows from --since to --until.
func (d *draft) bounds() (first, end int) {
	first, _ = slices.BinarySearch(d.Times, d.asked.since.time)
	end, found := slices.BinarySearch(d.Times, d.asked.until.time)
	if found {
		end++
	}
	return first, end
}

func (d *draft) cut() error {
	covered := d.When(d.Times[0]) + " to " + d.When(d.Times[len(d.Times)-1])
	for _, b := range [...]bound{d.asked.since, d.asked.until} {
		if b.text != "" && b.dated != d.Dated {
			return flagErrorf("%s %s: write it as the times of %s are, which run from %s", b.flag, b.text, d.file.name, covered)
		}
	}
	first, end := d.bounds()
	if first >= end {
		return flagErrorf("--since and --until leave no row of %s, which runs from %s", d.file.name, covered)
	}
	d.Keep(first, end)
	return nil
}

// dropEmptyColumns leaves out the columns with no value, unless they were asked for by name.
func (d *draft) dropEmptyColumns() error {
	var empty []string
	for _, c := range d.Columns {
		if c.IsEmpty() {
			empty = append(empty, c.Name)
		}
	}
	switch {
	case len(empty) == len(d.Columns) && (d.asked.Sum || d.asked.Weekly):
		return d.file.errorf(0, "%s has no values: each sum has a missing part; look at the rows without --sum and --weekly", list(empty))
	case len(empty) == len(d.Columns):
		return d.file.errorf(0, "%s has no values in these rows; fill it in, or choose other rows or columns", list(empty))
	case empty != nil && len(d.asked.choices) == 0 && d.asked.Split == "":
		d.file.notef(0, "left out %s, with no values", list(empty))
		d.Columns = slices.DeleteFunc(d.Columns, func(c Column) bool { return c.IsEmpty() })
	}
	return nil
}
