package series

import (
	"slices"
	"strings"
	"unicode"
)

// trim removes padding, the invisible kinds too.
func trim(text string) string {
	if text == "" || isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1]) {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

func isVisibleASCII(b byte) bool { return ' ' < b && b <= '~' }

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// words splits a heading such as "Age_group" into "age" and "group".
func words(text string) []string {
	return strings.FieldsFunc(fold(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// squash is the same for "Week_Start", "week start" and "WeekStart".
func squash(text string) string { return strings.Join(words(text), "") }

func isFilled(text string) bool { return text != "" }

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func isDigits(text string) bool { return text != "" && leadingDigits(text) == len(text) }

func leadingDigits(text string) int {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}

func containsAny(text string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

// isMissing knows an empty cell and the usual marks for one.
func isMissing(text string) bool {
	if len(text) > len("#div/0!") || text != "" && isDigit(text[0]) {
		return false
	}
	switch strings.ToLower(text) {
	case "", "na", "n/a", "n.a.", "<na>", "nan", "null", "missing", "-", "--", "–", "—", ".", "..", "...", "…", ":", "?", "*",
		"#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!":
		return true
	}
	return false
}

// isAbsent adds to isMissing the marks that could elsewhere be labels, such as the CDC's X.
func isAbsent(text string) bool {
	if len(text) > len("not applicable") || text != "" && isDigit(text[0]) {
		return false
	}
	switch strings.ToLower(text) {
	case "x", "[x]", "none", "nat", "nd", "n.d.", "n/d", "nr", "n.a", `\n`, "unk", "unknown", "no data", "not reported", "not available", "not applicable":
		return true
	}
	return isMissing(text)
}

// isSuppressed knows the marks for a count that is withheld because it is small.
func isSuppressed(text string) bool {
	for _, mark := range [...]string{"<=", "<", "≤"} {
		if bound, ok := strings.CutPrefix(text, mark); ok {
			return isNumber(trim(bound))
		}
	}
	switch text {
	case "*", "**", "***", "[c]", "1-4", "1-5", "1-9", "1 to 4":
		return true
	}
	return strings.EqualFold(text, "suppressed")
}

// isValue tells what stands in the body of a table from what heads it.
func isValue(text string) bool {
	return text != "" && (isNumber(text) || isMissing(text) || isDate(text))
}

// isName reports whether text can only be a label or a heading.
func isName(text string) bool { return !isMissing(text) && !isNumber(text) }

// isTotal knows the label of a row or column that adds up the others.
func isTotal(text string) bool {
	switch strings.Join(words(text), " ") {
	case "total", "totals", "grand total", "sum", "all", "all ages", "overall", "totale", "totaal", "gesamt", "insgesamt", "summe":
		return true
	}
	return false
}

// headsLabels knows the usual headings of a column of labels, such as "age_group" or "Region".
func headsLabels(text string) bool {
	parts := words(text)
	return len(parts) > 0 && !slices.ContainsFunc(parts, func(word string) bool {
		switch word {
		case "age", "ages", "agegroup", "group", "groups", "band", "class", "category", "stratum", "strata", "level",
			"label", "labels", "name", "names", "id", "index", "code", "years", "risk", "sex", "gender", "species",
			"region", "regions", "location", "place", "patch", "area", "city", "district", "county", "province", "state", "country":
			return false
		}
		return true
	})
}
