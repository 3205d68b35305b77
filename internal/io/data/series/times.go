package series

import "slices"

// A unit is the way that a file gives its times.
type unit int

const (
	inDays unit = iota // plain day numbers
	inDates
	inWeeks
	inMonths
)

// timesWithGaps is times for a column in which some are missing. Those are NaN.
func (f *File) timesWithGaps(heading string, cells []cell) (all []float64, u unit, err error) {
	if !some(cells, isAbsent) && len(cells) > 0 {
		return f.times(heading, cells)
	}
	all = missingValues(len(cells))
	present := slices.DeleteFunc(slices.Clone(cells), func(c cell) bool { return isAbsent(c.text) })
	if len(present) == 0 {
		return all, inDates, nil
	}
	days, u, err := f.times(heading, present)
	if err != nil {
		return nil, 0, err
	}
	for i, c := range cells {
		if !isAbsent(c.text) {
			all[i], days = days[0], days[1:]
		}
	}
	return all, u, nil
}

// times reads a column of times, none of them missing, in whichever form most of it has.
func (f *File) times(heading string, cells []cell) (days []float64, u unit, err error) {
	var sample []cell
	for i := 0; i < len(cells); i += len(cells)/sampleSize + 1 {
		sample = append(sample, cells[i])
	}
	switch {
	case f.holdsWeeks(heading, sample):
		return f.weekDates(heading, cells)
	case holdsMonths(heading, sample):
		days, err = f.months(cells)
		return days, inMonths, err
	case !most(sample, isNumber):
		days, err = f.dates(cells)
		return days, inDates, err
	}
	if days, err = f.numbers(cells); err != nil {
		return nil, 0, err
	}
	if dates, ok := f.numberedDates(cells, days); ok {
		return dates, inDates, nil
	}
	return days, inDays, f.asDayNumbers(heading, cells[0], days)
}

// asDayNumbers turns week numbers into days, and refuses other numbers that cannot be days.
func (f *File) asDayNumbers(heading string, first cell, days []float64) error {
	switch {
	case slices.Min(days) > 10_000 || max(-slices.Min(days), slices.Max(days)) > 1e7:
		// A series that starts after 27 years is more likely in seconds, or in days since 1970.
		return f.errorf(first.line, "the times, such as %s, are too large for day numbers, and not all dates; %s", quote(first.text), writeISO)
	case headsWeeks(heading) && slices.Max(days) < 1500:
		f.notef(first.line, "took %s for weeks with no year, so week %s ends on day %s", quote(heading), first.text, spellNumber(7*days[0]))
		for i := range days {
			days[i] *= 7
		}
	case headsWeeks(heading) || slices.ContainsFunc(words(heading), isOtherUnit):
		return f.errorf(first.line, "%s does not count days; give each row a day number, or a date such as 2020-03-18", quote(heading))
	}
	return nil
}
