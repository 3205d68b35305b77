package series

import (
	"cmp"
	"math"
	"slices"
)

const writeISO = "write the dates as year-month-day, such as 2020-03-18"

// dates gives a column's days since 1970-01-01, in the one order of day and month that suits all of it.
func (f *File) dates(cells []cell) ([]float64, error) {
	written := make([]writtenDate, len(cells))
	for i, c := range cells {
		if i > 0 && c.text == cells[i-1].text {
			written[i] = written[i-1]
			continue
		}
		var ok bool
		if written[i], ok = splitDate(c.text); !ok {
			return nil, f.errorf(c.line, "%s is not a date; %s", quote(c.text), writeISO)
		}
	}
	days, rival := f.readings(written)
	if len(days) < len(cells) {
		c, order := cells[len(days)], "of those above it"
		if f.order != nil {
			order = "that --dates gives"
		}
		return nil, f.errorf(c.line, "%s is no date, or not in the order %s; %s", quote(c.text), order, writeISO)
	}
	for i, c := range cells {
		if days[i] != rival[i] {
			return nil, f.errorf(c.line, "%s could be %s or %s, and no other date settles it; %s", quote(c.text), spellDay(days[i]), spellDay(rival[i]),
				f.advice("give --dates "+written[i].orderGiving(days[i])+" for the first, or --dates "+written[i].orderGiving(rival[i])+" for the second", writeISO))
		}
	}
	if i := slices.IndexFunc(written, func(d writtenDate) bool { return d.digits[0] != 4 && d.digits[2] != 4 }); i >= 0 {
		f.notef(cells[i].line, "took %s for %s", quote(cells[i].text), spellDay(days[i]))
	}
	if i := slices.IndexFunc(written, func(d writtenDate) bool { return d.timed }); i >= 0 {
		f.notef(cells[i].line, "left out the times of day, so %s is %s", quote(cells[i].text), spellDay(days[i]))
	}
	return days, nil
}

// readings gives the days in the order that fits longest, and in another that fits as well, or else the same again.
func (f *File) readings(written []writtenDate) (days, rival []float64) {
	if f.order != nil || !slices.ContainsFunc(written, func(d writtenDate) bool { return d.digits[0] != 4 }) {
		days = daysIn(*cmp.Or(f.order, &yearFirst), written)
		return days, days
	}
	days, rival = daysIn(dayFirst, written), daysIn(monthFirst, written)
	if len(rival) > len(days) {
		days, rival = rival, days
	}
	if len(days) < len(written) || len(rival) == len(days) && !slices.Equal(days, rival) {
		return days, rival
	}
	// Short years could also stand first. That is rare, so it counts only if it brings the dates closer together.
	if turned := daysIn(yearFirst, written); len(turned) == len(days) && span(turned) < span(days) {
		return days, turned
	}
	return days, days
}

// daysIn reads dates in one order, up to the first that does not fit.
func daysIn(order dateOrder, dates []writtenDate) []float64 {
	days := make([]float64, 0, len(dates))
	for _, d := range dates {
		day, ok := d.in(order)
		if !ok {
			break
		}
		days = append(days, day)
	}
	return days
}

// orderGiving names the order in which d is that day, as --dates does.
func (d writtenDate) orderGiving(day float64) string {
	for _, name := range [...]string{"dmy", "mdy"} {
		if read, ok := d.in(*dateOrders[name]); ok && read == day {
			return name
		}
	}
	return "ymd"
}

// numberedDate recognises a date written as 20200318, or as a spreadsheet's serial number from 1954 to 2064.
func numberedDate(number float64) (day float64, serial, ok bool) {
	const firstSerial, lastSerial, serialOf1970 = 20_000, 60_000, 25_569
	if firstSerial <= number && number <= lastSerial {
		return math.Floor(number) - serialOf1970, true, true
	}
	if number < 1500_00_00 || number > 2200_00_00 || number != math.Floor(number) {
		return 0, false, false
	}
	n := int(number)
	day, ok = writtenDate{numbers: [3]int{n / 1_00_00, n / 100 % 100, n % 100}, digits: [3]int{4, 2, 2}}.in(yearFirst)
	return day, false, ok
}

func isNumberedDate(text string) bool {
	number, isNumber := decimalPoint.parse(text)
	_, _, ok := numberedDate(number)
	return isNumber && ok
}

// numberedDates reads a whole column as numberedDate does, if it can.
func (f *File) numberedDates(cells []cell, numbers []float64) (days []float64, ok bool) {
	_, serials, _ := numberedDate(numbers[0])
	for _, number := range numbers {
		day, serial, ok := numberedDate(number)
		if !ok || serial != serials {
			return nil, false
		}
		days = append(days, day)
	}
	if serials {
		f.notef(cells[0].line, "took the times for a spreadsheet's dates, so %s is %s", cells[0].text, spellDay(days[0]))
	}
	return days, true
}

func span(days []float64) float64 { return slices.Max(days) - slices.Min(days) }
