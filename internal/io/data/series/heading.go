package series

import (
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/text/shell"
)

// headsTime knows headings such as "t", "Day" and "time (days)", but not "time (weeks)".
func headsTime(text string) bool {
	parts := words(text)
	if len(parts) == 0 || slices.ContainsFunc(parts, isOtherUnit) {
		return false
	}
	switch parts[0] {
	case "date", "dates", "daterep", "datum", "fecha", "time", "timestamp", "day", "days":
		return true
	case "t", "data", "tag", "jour", "día", "dia", "giorno":
		return len(parts) == 1 || parts[1] == "days"
	}
	last := parts[len(parts)-1]
	return strings.HasSuffix(last, "date") && last != "update" && !strings.HasSuffix(squash(text), "todate")
}

func isOtherUnit(word string) bool {
	return slices.Contains([]string{"s", "seconds", "minutes", "h", "hour", "hours", "week", "weeks", "month", "months", "year", "years"}, word)
}

// piece gives "year", "month", "week" or "day" for a heading such as "MMWR Year" or "week_number", and "" for others.
func piece(heading string) string {
	name := squash(heading)
	for _, affix := range [...]string{"mmwr", "epidemiological", "epi", "iso", "cdc", "calendar", "number", "num", "no"} {
		name = strings.TrimSuffix(strings.TrimPrefix(name, affix), affix)
	}
	switch name {
	case "year", "yr", "jahr", "año", "an", "année":
		return "year"
	case "month", "monat", "mes", "mois":
		return "month"
	case "week", "wk", "woche", "kalenderwoche", "kw", "semana", "semaine":
		return "week"
	case "day", "tag", "día", "dia", "jour":
		return "day"
	}
	return ""
}

// headsIdentifier knows the headings of numbers that measure nothing: codes, places, row numbers and parts of the time.
func headsIdentifier(heading string) bool {
	parts, name := words(heading), squash(heading)
	if len(parts) == 0 || piece(heading) != "" || headsLabels(heading) {
		return true
	}
	switch name {
	case "date", "time", "t", "days", "weekday", "yearweek", "lat", "latitude", "lon", "long", "lng", "longitude",
		"uid", "geoid", "code3", "zip", "zipcode", "postcode", "row", "unnamed0":
		return true
	}
	last := parts[len(parts)-1]
	return last == "id" || last == "code" || parts[0] == "id" || parts[0] == "codice" || strings.Contains(name, "fips")
}

// headsRate knows the headings of values that make no sense added up.
func headsRate(heading string) bool {
	return strings.Contains(heading, "%") || slices.ContainsFunc(words(heading), func(word string) bool {
		return slices.Contains([]string{"rate", "per", "percent", "pct", "ratio", "share", "mean", "average", "avg", "positivity"}, word)
	})
}

// headsStart knows headings such as "WeekStartDate" and "week commencing".
func headsStart(heading string) bool {
	return containsAny(squash(heading), "start", "begin", "commenc", "weekof", "firstday")
}

// headsStamp knows the headings of the date on which a row was written, rather than that which it is about.
func headsStamp(heading string) bool {
	return containsAny(squash(heading), "updat", "modified", "extract", "download", "retrieved", "asof", "birth") || fold(heading) == "dob"
}

// isSummary knows what stands in place of a time in a row of totals or averages.
func isSummary(text string) bool {
	return isTotal(text) || slices.ContainsFunc(words(text), func(word string) bool {
		return slices.Contains([]string{"total", "totals", "subtotal", "sum", "mean", "average", "median", "min", "max"}, word)
	})
}

// mayBeWhole knows labels that often stand for all the others together.
func mayBeWhole(label string) bool {
	parts := words(label)
	return slices.Contains(parts, "total") || slices.Contains(parts, "all") ||
		slices.Contains([]string{"us", "usa", "unitedstates", "national", "nationwide", "statewide", "world", "global", "both", "bothsexes"}, squash(label))
}

// flagWith writes a flag and its value as a shell takes them.
func flagWith(flag, value string) string {
	if shell.Word(value) != value { // a plain word stays whole, however long, so that the flag can be pasted
		value = strings.Trim(quote(value), `"`)
	}
	return shell.Line(flag, value)
}
