package series

import (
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
	if len(text) < len("1/1/20") || len(text) > 60 || !hasDigit(text) || isDigits(text) {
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
	n := leadingDigits(text)
	if n == 0 && text[0] >= 'A' {
		n = len(text) - len(strings.TrimLeftFunc(text, unicode.IsLetter))
	}
	return text[:max(n, 1)], text[max(n, 1):]
}

// startsWithMonth knows "March 18, 2020", whose comma and spaces part no cells.
func startsWithMonth(text string) bool {
	d, ok := splitDate(text)
	return ok && d.digits[0] == 0 && d.digits[1] < 4 && d.digits[2] == 4
}

func isDateFiller(token string) bool {
	switch token {
	case "-", "/", ".", ",", " ", "st", "nd", "rd", "th", "of", "de":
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
	_, realMonth, realDay := date.Date()
	return dayOf(date), realMonth == month && realDay == day && d.digits[order.day] != 0
}

func dayOf(date time.Time) float64 { return float64(date.Unix() / secondsPerDay) }

func dateOf(day float64) time.Time { return time.Unix(int64(day)*secondsPerDay, 0).UTC() }

func spellDay(day float64) string { return dateOf(day).Format("2 January 2006") }
