package incidence

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
)

// Daily is new cases on every day, none of them missing or negative.
type Daily struct {
	First  float64 // the time of the first day
	Cases  []float64
	Filled []bool // the day's count is not the file's own
}

// everyDay mends a column: corrections first, so that what is shared and interpolated is never negative.
func everyDay(s *data.Series, c *data.Column, n *note.List) (d Daily, err error) {
	counts, known := countsOf(s, c)
	counts = slices.DeleteFunc(counts, isMissing)
	if len(counts) == 0 {
		return d, fmt.Errorf("%q has no counts", c.Name)
	}
	if !known {
		return d, errors.New("the rows have no regular spacing, so the days that each count covers are not known: " +
			"keep a regular part with --since and --until, give a running total with --cumulative, or add the absent days, as 0 or NA")
	}
	var edges []float64
	for _, count := range counts {
		edges = append(edges, count.From, count.To)
	}
	days, err := daysBetween(edges, counts[0].From)
	if err != nil {
		return d, err
	}
	d = Daily{counts[0].From + 1, slices.Repeat([]float64{math.NaN()}, days), make([]bool, days)}
	if last := counts[len(counts)-1].To; d.First > s.Times[0] || last < s.Times[len(s.Times)-1] {
		addf(n, "Rt uses %s to %s: the rows beyond have no count, and nothing to interpolate from", s.When(d.First), s.When(last))
	}
	d.share(s, counts, correct(s, counts, n), n)
	if missing := d.interpolate(); missing != nil {
		addf(n, "interpolated %s with no count, which is too high if the file omits zeros, suppresses small counts or adds them to the next row", some(s, "day", missing))
	}
	return d, nil
}

// daysBetween counts the days after start up to the last of the times, which must be whole days apart.
func daysBetween(times []float64, start float64) (int, error) {
	const most = 100_000
	if slices.ContainsFunc(times, func(t float64) bool { return t-start != math.Floor(t-start) }) {
		return 0, errors.New("the rows must be whole days apart")
	}
	days := times[len(times)-1] - start
	if days > most {
		return 0, fmt.Errorf("the rows span more than %d days: check the times", most)
	}
	return int(days), nil
}

// correct sets each negative count to 0 and takes it off those before, the nearest first. It tells which it changed.
func correct(s *data.Series, counts []Count, n *note.List) (changed []bool) {
	changed = make([]bool, len(counts))
	var owed float64
	var negative []float64
	for i, c := range slices.Backward(counts) {
		if c.Value < 0 {
			negative = append(negative, c.To)
		}
		counts[i].Value, owed = max(c.Value-owed, 0), max(owed-c.Value, 0)
		changed[i] = counts[i].Value != c.Value
	}
	slices.Reverse(negative)
	if negative != nil {
		addf(n, "set %s to 0 and took as many cases off the days before, the nearest first; a large correction makes Rt dip and then jump",
			some(s, "negative count", negative))
	}
	if owed > 0 {
		addf(n, "the negative counts exceed the cases before them by %.6g, which was dropped", owed)
	}
	return changed
}

// share spreads each count evenly over the days that it covers.
func (d Daily) share(s *data.Series, counts []Count, changed []bool, n *note.List) {
	var totals []float64
	for i, c := range counts {
		if c.Days() > 1 {
			totals = append(totals, c.To)
		}
		for day := int(c.From + 1 - d.First); day <= int(c.To-d.First); day++ {
			if math.IsNaN(d.Cases[day]) { // or else a row out of step overlaps the one before
				d.Cases[day] = 0
			}
			d.Cases[day] += c.Value / c.Days()
			d.Filled[day] = d.Filled[day] || changed[i] || c.Days() > 1
		}
	}
	if totals != nil {
		addf(n, "shared %s evenly over the days that each covers; that hides growth within them, "+
			"so Rt ripples, seems to turn where they meet, and has too narrow an interval", some(s, "total", totals))
	}
}

// interpolate draws a straight line across each gap, and gives the times of the days in them.
func (d Daily) interpolate() (missing []float64) {
	before := 0
	for after, x := range d.Cases {
		if math.IsNaN(x) {
			continue
		}
		for day := before + 1; day < after; day++ {
			d.Cases[day] = d.Cases[before] + (x-d.Cases[before])*float64(day-before)/float64(after-before)
			d.Filled[day], missing = true, append(missing, d.First+float64(day))
		}
		before = after
	}
	return missing
}
