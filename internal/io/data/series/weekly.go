package series

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
)

// addWeeks makes a row for each week from Sunday to Saturday, and gives the range of those that the file's span covers whole.
// A running total takes its value of the Saturday, so that a day missing before it does no harm.
func (d *draft) addWeeks(s spacing) (first, end int, err error) {
	f, start, last := d.file, d.Times[0], d.Times[len(d.Times)-1]
	allTotals := !slices.ContainsFunc(d.Columns, func(c Column) bool { return !c.Cumulative })
	switch {
	case !d.Dated:
		return 0, 0, flagErrorf("--weekly needs dates, and %s has day numbers", f.name)
	case s.period == 7 && !slices.ContainsFunc(d.Times, func(t float64) bool { return saturday(t) != t }):
		return 0, len(d.Times), nil
	case s.period != 1 && !allTotals, s.period == 7:
		return 0, 0, f.errorf(0, "--weekly needs a row for each day, or weeks that all end on a Saturday, and the first row here is a %s; if it starts its week, add --dated start, or else leave --weekly out",
			dateOf(start).Weekday())
	}
	d.noteRows(corrections, "added into their weeks", func(c *Column, i int) bool {
		return d.asked.concerns(d.Times[i]) && (c.Values[i] < 0 || c.Cumulative && i > 0 && c.Values[i] < c.Values[i-1])
	})
	var weeks []float64
	var starts []int // the first row of each
	for i, t := range d.Times {
		if i == 0 || saturday(t) != weeks[len(weeks)-1] {
			weeks, starts = append(weeks, saturday(t)), append(starts, i)
		}
	}
	starts = append(starts, len(d.Times))
	for k, daily := range d.Columns {
		weekly := Column{Name: daily.Name, Values: missingValues(len(weeks)), Cumulative: daily.Cumulative}
		for w, week := range weeks {
			from, to := starts[w], starts[w+1]
			if daily.Cumulative && d.Times[to-1] == week {
				from = to - 1
			} else if to-from < 7 {
				continue
			}
			weekly.Values[w] = floats.Sum(daily.Values[from:to])
			if daily.Suppressed != nil && slices.Contains(daily.Suppressed[from:to], true) {
				weekly.Suppress(w)
			}
		}
		d.Columns[k] = weekly
	}
	d.Times, end = weeks, len(weeks)
	if start > weeks[0]-6 {
		first = 1
		d.noteBrokenWeek(weeks[0], start, min(last, weeks[0]))
	}
	if last < weeks[end-1] && first < end {
		end--
		d.noteBrokenWeek(weeks[end], weeks[end]-6, last)
	}
	if first >= end {
		return 0, 0, f.errorf(0, "--weekly found no whole week from Sunday to Saturday between %s and %s", d.When(start), d.When(last))
	}
	return first, end, nil
}

func saturday(day float64) float64 { return day + float64(time.Saturday-dateOf(day).Weekday()) }

func (d *draft) noteBrokenWeek(week, first, last float64) {
	if d.asked.since.time <= week && week-6 <= d.asked.until.time {
		d.file.notef(0, "left out the rows from %s to %s, which are not a whole week", d.When(first), d.When(last))
	}
}
