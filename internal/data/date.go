package data

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const secondsPerDay = 24 * 60 * 60

// A writtenDate is a date's three numbers in the order written, before it is known which is which.
type writtenDate struct {
	numbers [3]int
	digits  [3]int // 0 for the name of a month
	timed   bool   // a time of day other than midnight follows
}

// A dateOrder gives the places of the year, the month and the day.
type dateOrder struct{ year, month, day int }

var (
	yearFirst  = dateOrder{0, 1, 2}
	dayFirst   = dateOrder{2, 1, 0}
	monthFirst = dateOrder{2, 0, 1}
)

func isDate(text string) bool {
	_, ok := splitDate(text)
	return ok
}

// splitDate reads 2020-03-18, 18/3/20, 18 Mar 2020, "Wednesday, March 18th, 2020" and the like, with or without a time.
func splitDate(text string) (d writtenDate, ok bool) {
	if len(text) < len("1/1/20") || len(text) > 60 || !hasDigit(text) || decimalPoint.reads(text) {
		return d, false
	}
	text, d.timed = cutClock(strings.ToLower(text))
	found := 0
	for text != "" {
		var token string
		token, text = nextToken(text)
		var number, digits int
		if isDigits(token) && len(token) <= 4 && len(token) != 3 {
			number, _ = strconv.Atoi(token)
			digits = len(token)
		} else if number = monthNumber(token); number == 0 {
			if !isDateFiller(token) {
				return d, false
			}
			continue
		}
		if found == len(d.numbers) {
			return d, false
		}
		d.numbers[found], d.digits[found] = number, digits
		found++
	}
	return d, found == len(d.numbers) && (d.digits[0] == 4 || d.digits[2] >= 2)
}

// cutClock removes a time of day and the zone after it.
func cutClock(text string) (date string, timed bool) {
	colon := strings.IndexByte(text, ':')
	if colon < 0 {
		return text, false
	}
	date = strings.TrimRight(text[:colon], "0123456789")
	clock := text[len(date):]
	if zone := strings.IndexAny(clock, "+-z"); zone >= 0 {
		clock = clock[:zone]
	}
	return strings.TrimSuffix(date, "t"), strings.ContainsAny(clock, "123456789")
}

// nextToken cuts a run of digits, a run of letters or one other byte from text.
func nextToken(text string) (token, rest string) {
	for _, class := range [...]func(rune) bool{unicode.IsDigit, unicode.IsLetter} {
		if rest = strings.TrimLeftFunc(text, class); len(rest) < len(text) {
			return text[:len(text)-len(rest)], rest
		}
	}
	return text[:1], text[1:]
}

func monthNumber(token string) int {
	for month := time.January; month <= time.December && len(token) >= 3; month++ {
		if abbreviates(token, month.String()) {
			return int(month)
		}
	}
	return 0
}

func isDateFiller(token string) bool {
	switch token {
	case "-", "/", ".", ",", " ", "st", "nd", "rd", "th", "of":
		return true
	}
	for day := time.Sunday; day <= time.Saturday; day++ {
		if abbreviates(token, day.String()) {
			return true
		}
	}
	return false
}

func abbreviates(token, name string) bool {
	return len(token) >= 3 && len(token) <= len(name) && strings.EqualFold(token, name[:len(token)])
}

// in gives the days since 1970-01-01, if the date exists when read in that order.
func (d writtenDate) in(order dateOrder) (float64, bool) {
	// A full year in front or a month's name leaves no doubt, whatever the rest of the column does.
	switch {
	case d.digits[0] == 4:
		order = yearFirst
	case d.digits[0] == 0:
		order = monthFirst
	case d.digits[1] == 0 && order == monthFirst:
		order = dayFirst
	}
	year, month, day := d.numbers[order.year], time.Month(d.numbers[order.month]), d.numbers[order.day]
	switch digits := d.digits[order.year]; {
	case digits == 2 && year < 69: // as POSIX has it
		year += 2000
	case digits == 2:
		year += 1900
	case digits != 4:
		return 0, false
	}
	date := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	return float64(date.Unix() / secondsPerDay), date.Month() == month && date.Day() == day && d.digits[order.day] != 0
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

// dates gives a column's days since 1970-01-01, in the one order of day and month that suits all of it.
func (f *File) dates(cells []cell) ([]float64, error) {
	const mend = "write the dates as year-month-day, such as 2020-03-18"
	written := make([]writtenDate, len(cells))
	for i, c := range cells {
		var ok bool
		if written[i], ok = splitDate(c.text); !ok {
			return nil, f.errorf(c.line, "%s is not a date; %s", quote(c.text), mend)
		}
	}
	days, rival := daysIn(dayFirst, written), daysIn(monthFirst, written)
	if len(rival) > len(days) {
		days, rival = rival, days
	}
	if len(days) < len(cells) {
		c := cells[len(days)]
		return nil, f.errorf(c.line, "%s is no date, or not in the order of those above it; %s", quote(c.text), mend)
	}
	// Short years could also stand first. That is rare, so it counts only if it brings the dates closer together.
	if turned := daysIn(yearFirst, written); len(rival) < len(days) || slices.Equal(days, rival) {
		if rival = days; len(turned) == len(days) && span(turned) < span(days) {
			rival = turned
		}
	}
	for i, c := range cells {
		if days[i] != rival[i] {
			return nil, f.errorf(c.line, "%s could be %s or %s, and no other date settles it; %s", quote(c.text), spellDay(days[i]), spellDay(rival[i]), mend)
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

// numberedDates recognises dates written as 20200318, or as a spreadsheet's serial numbers from 1954 to 2064.
func (f *File) numberedDates(cells []cell, numbers []float64) (days []float64, ok bool) {
	const firstSerial, lastSerial, serialOf1970 = 20_000, 60_000, 25_569
	serial := slices.Min(numbers) >= firstSerial && slices.Max(numbers) <= lastSerial
	for i, number := range numbers {
		if serial {
			days = append(days, math.Floor(number)-serialOf1970)
		} else if date, err := time.Parse("20060102", cells[i].text); err == nil {
			days = append(days, float64(date.Unix()/secondsPerDay))
		} else {
			return nil, false
		}
	}
	if serial {
		f.notef(cells[0].line, "took the times for a spreadsheet's dates, so %s is %s", cells[0].text, spellDay(days[0]))
	}
	return days, true
}

func span(days []float64) float64 { return slices.Max(days) - slices.Min(days) }

func spellDay(day float64) string {
	return time.Unix(int64(day)*secondsPerDay, 0).UTC().Format("2 January 2006")
}
