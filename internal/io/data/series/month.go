package series

import (
	"strconv"
	"strings"
	"sync"
	"time"
)

// monthNames has every start of a month's name, from three letters on, that belongs to one month alone.
var monthNames = sync.OnceValue(func() map[string]int {
	numbers := map[string]int{"mrz": 3, "mrt": 3}
	for _, language := range [...]string{
		"january february march april may june july august september october november december",
		"enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
		"janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
		"janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
		"gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
		"januar februar märz april mai juni juli august september oktober november dezember",
		"januari februari maart april mei juni juli augustus september oktober november december",
	} {
		for i, name := range strings.Fields(language) {
			for letters := []rune(name); len(letters) >= 3; letters = letters[:len(letters)-1] {
				if other, seen := numbers[string(letters)]; seen && other != i+1 {
					numbers[string(letters)] = 0
				} else {
					numbers[string(letters)] = i + 1
				}
			}
		}
	}
	return numbers
})

// monthNumber gives 3 for "mar" or "marzo", and 0 for what is no month.
func monthNumber(token string) int {
	if len(token) < 3 {
		return 0
	}
	return monthNames()[token]
}

// splitMonth reads 2020-03, 3/2020, 2020M03, 202003 and "March 2020".
func splitMonth(text string) (year, month int, ok bool) {
	for text = strings.ToLower(text); text != ""; {
		var token string
		token, text = nextToken(text)
		number, _ := strconv.Atoi(token)
		switch {
		case strings.Contains("-/ ,m", token):
		case isDigits(token) && len(token) == 6 && year+month == 0:
			year, month = number/100, number%100
		case isDigits(token) && len(token) == 4 && year == 0:
			year = number
		case isDigits(token) && len(token) <= 2 && month == 0 && number > 0:
			month = number
		case monthNumber(token) > 0 && month == 0:
			month = monthNumber(token)
		default:
			return 0, 0, false
		}
	}
	return year, month, isYear(year) && month > 0
}

func isYear(number int) bool { return 1500 <= number && number <= 2200 }

// isMonth takes no plain number for a month, since it could be a count.
func isMonth(text string) bool {
	_, _, ok := splitMonth(text)
	return ok && !isNumber(text)
}

// months dates each month by its last day.
func (f *File) months(cells []cell) ([]float64, error) {
	days := make([]float64, len(cells))
	for i, c := range cells {
		year, month, ok := splitMonth(c.text)
		if !ok || month > 12 {
			return nil, f.errorf(c.line, "%s is not a month; if these are weeks, %s", quote(c.text),
				f.advice("give --dates iso or --dates mmwr", `head them "ISO week" or "MMWR week"`))
		}
		days[i] = endOfMonth(year, time.Month(month))
	}
	f.notef(cells[0].line, "dated each month by its last day, so %s is %s", quote(cells[0].text), spellDay(days[0]))
	return days, nil
}

func endOfMonth(year int, month time.Month) float64 {
	return dayOf(time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC))
}

// monthsApart gives the least number of months between days that share their
// day of the month or each end one, and 0 for other days.
func monthsApart(days []float64) int {
	least, sameDay, ends := 0, true, true
	for i := 1; i < len(days); i++ {
		a, b := dateOf(days[i-1]), dateOf(days[i])
		sameDay = sameDay && a.Day() == b.Day()
		ends = ends && dateOf(days[i-1]+1).Day() == 1 && dateOf(days[i]+1).Day() == 1
		if !sameDay && !ends {
			return 0
		}
		if apart := 12*(b.Year()-a.Year()) + int(b.Month()-a.Month()); i == 1 || apart < least {
			least = apart
		}
	}
	return least
}
