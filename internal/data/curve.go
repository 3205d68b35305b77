package data

import (
	"cmp"
	"slices"
)

// Curve gives a column's values against time, oldest first, without the rows
// that have no value. If dated, times are days since 1970-01-01; otherwise they
// are the file's own day numbers. column may be "" if there is no choice.
func (f *File) Curve(column string) (times, values []float64, dated bool, err error) {
	first := f.table[0].cells
	if count(first, isDate) > 2 && len(f.table) > 1 && !some(f.table[1].cells, isDate) {
		return nil, nil, false, f.errorf(first[0].line, "the dates run across the header; give the file a column of dates and a column of values")
	}
	t, err := f.divide(f.table, !some(first, isValue) || !some(first, isDate) && (names(first, column) || some(first, headsTime)))
	if err != nil {
		return nil, nil, false, err
	}
	clock, err := f.timeColumn(t, column)
	if err != nil {
		return nil, nil, false, err
	}
	value, err := f.valueColumn(t, column, clock)
	if err != nil {
		return nil, nil, false, err
	}
	if last := t.body[len(t.body)-1]; !isNumber(last.cells[clock].text) && !isDate(last.cells[clock].text) {
		t.body = f.withoutTotal(t.body)
	}
	days, dated, err := f.times(t.body.column(clock))
	if err != nil {
		return nil, nil, false, err
	}
	order := inOrder(len(days))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(days[a], days[b]) })
	var cells, gaps []cell
	for k, i := range order {
		if k > 0 && days[i] == days[order[k-1]] {
			return nil, nil, false, f.repeatedTime(t, t.body[order[k-1]], t.body[i], clock, value)
		}
		if c := t.body[i].cells[value]; isMissing(c.text) || c.text == "X" { // as the CDC marks it
			gaps = append(gaps, t.body[i].cells[clock])
		} else {
			times, cells = append(times, days[i]), append(cells, c)
		}
	}
	if len(cells) == 0 {
		return nil, nil, false, f.errorf(first[0].line, "%s has no values; fill it in, or name another column", quote(t.title(value)))
	}
	if len(gaps) > 0 {
		f.notef(gaps[0].line, "left out %s with no value of %s: %s", plural(len(gaps), "row"), quote(t.title(value)), list(texts(gaps)))
	}
	if values, err = f.numbers(cells); err != nil {
		return nil, nil, false, err
	}
	return times, values, dated, nil
}

// timeColumn finds the column of dates or, failing that, of day numbers. One that never changes is not the time.
func (f *File) timeColumn(t columns, column string) (int, error) {
	line := f.table[0].line()
	dates := t.where(func(j int, cells []cell) bool { return !t.isNamed(j, column) && 2*count(cells, isDate) >= len(cells) })
	found := slices.DeleteFunc(slices.Clone(dates), func(j int) bool { return !varies(t.body.column(j)) })
	if len(found) == 0 {
		found = t.where(func(j int, _ []cell) bool { return !t.isNamed(j, column) && headsTime(t.heading(j)) })
	}
	if len(found) == 0 {
		found = dates
	}
	for _, name := range [...]string{"date", "time", "day"} {
		if i := slices.IndexFunc(found, func(j int) bool { return fold(t.heading(j)) == name }); i >= 0 && len(found) > 1 {
			f.notef(line, "took the time from %s, among %s", quote(t.title(found[i])), t.titles(found))
			found = found[i : i+1]
		}
	}
	switch {
	case len(found) > 1:
		return 0, f.errorf(line, "%s could each be the time; name the right one \"date\", or remove the others", t.titles(found))
	case len(found) == 0:
		return 0, f.errorf(line, "no column among %s gives the time; add one of dates, such as 2020-03-18, or one of day numbers headed \"day\"",
			list(texts(f.table[0].cells)))
	case !slices.Contains(dates, found[0]) && fold(t.heading(found[0])) == "day" && some(t.header, newAxis([]string{"month", "week"}).has):
		return 0, f.errorf(line, "the date is spread over several columns; join them into one, such as 2020-03-18")
	}
	return found[0], nil
}

// headsTime knows headings such as "t", "Day" and "time (days)", but not "time (weeks)".
func headsTime(text string) bool {
	parts := words(text)
	if len(parts) == 0 || slices.ContainsFunc(parts, isOtherUnit) {
		return false
	}
	switch parts[0] {
	case "date", "datum", "fecha", "time", "day", "days":
		return true
	}
	return parts[len(parts)-1] == "date" || parts[0] == "t" && (len(parts) == 1 || parts[1] == "days")
}

func isOtherUnit(word string) bool {
	return slices.Contains([]string{"s", "seconds", "minutes", "h", "hour", "hours", "week", "weeks", "month", "months", "year", "years"}, word)
}

func (f *File) times(cells []cell) (days []float64, dated bool, err error) {
	if i := slices.IndexFunc(cells, func(c cell) bool { return isMissing(c.text) }); i >= 0 {
		return nil, false, f.errorf(cells[i].line, "this row has no time; fill it in, or remove the row")
	}
	if !most(cells, isNumber) {
		days, err = f.dates(cells)
		return days, true, err
	}
	if days, err = f.numbers(cells); err != nil {
		return nil, false, err
	}
	if dates, ok := f.numberedDates(cells, days); ok {
		return dates, true, nil
	}
	// A curve that starts after 27 years is more likely in seconds, or in days since 1970.
	if slices.Min(days) > 10_000 {
		return nil, false, f.errorf(cells[0].line, "%s is too large for a day number, and no date; write the dates as year-month-day, such as 2020-03-18", quote(cells[0].text))
	}
	return days, false, nil
}

func (f *File) repeatedTime(t columns, a, b row, clock, value int) error {
	differing := t.where(func(j int, _ []cell) bool { return j != value && a.cells[j].text != b.cells[j].text })
	// Columns of text name the series; other numbers differ as a matter of course.
	if named := slices.DeleteFunc(slices.Clone(differing), func(j int) bool { return !isName(a.cells[j].text) && !isName(b.cells[j].text) }); len(named) > 0 {
		differing = named
	}
	if len(differing) == 0 {
		return f.errorf(b.line(), "%s is also on line %d; keep one row for each time", quote(b.cells[clock].text), a.line())
	}
	return f.errorf(b.line(), "%s is also on line %d, and the rows differ in %s; keep the rows of one series only",
		quote(b.cells[clock].text), a.line(), t.titles(differing))
}
