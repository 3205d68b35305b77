package series

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A notation is a way to write numbers, known by its decimal mark. The other mark, a space or an apostrophe sets off thousands.
type notation byte

const (
	decimalPoint notation = '.'
	decimalComma notation = ','
)

func (n notation) other() notation { return decimalPoint + decimalComma - n }

func (n notation) String() string {
	if n == decimalPoint {
		return "point"
	}
	return "comma"
}

// parse reads a finite number.
func (n notation) parse(text string) (float64, bool) {
	if text == "" || 'A' <= text[0] && text[0] <= 'z' {
		return 0, false
	}
	if isDigits(text) && len(text) < 10 { // most cells are counts
		count, err := strconv.Atoi(text)
		return float64(count), err == nil
	}
	if n == decimalPoint && isPlainDecimal(text) {
		x, err := strconv.ParseFloat(text, 64)
		return x, err == nil
	}
	sign := ""
	for _, mark := range [...]string{"-", "−", "–", "+"} {
		if rest, ok := strings.CutPrefix(text, mark); ok {
			text = rest
			if mark != "+" {
				sign = "-"
			}
			break
		}
	}
	end := strings.IndexFunc(text, func(r rune) bool { return r == rune(n) || r == 'e' || r == 'E' })
	if end < 0 {
		end = len(text)
	}
	whole, ok := n.ungroup(text[:end])
	tail := text[end:]
	if !ok || whole == "" && !hasDigit(tail) || strings.Trim(tail, "0123456789eE+-.,") != "" {
		return 0, false
	}
	if n == decimalComma {
		tail = strings.Replace(tail, ",", ".", 1)
	}
	x, err := strconv.ParseFloat(sign+whole+tail, 64)
	return x, err == nil
}

// ungroup takes the thousands marks out of a whole number, provided that they stand where such marks do.
func (n notation) ungroup(whole string) (string, bool) {
	if whole == "" || isDigits(whole) {
		return whole, true
	}
	if whole[0] < '1' || whole[0] > '9' {
		return "", false
	}
	for _, mark := range [...]string{string(rune(n.other())), " ", "\u00a0", "\u202f", "\u2009", "'", "’"} {
		if !strings.Contains(whole, mark) {
			continue
		}
		groups := strings.Split(whole, mark)
		for i, group := range groups {
			if !isDigits(group) || len(group) > 3 || i > 0 && len(group) < 3 {
				return "", false
			}
		}
		return strings.Join(groups, ""), true
	}
	return "", false
}

func (n notation) reads(text string) bool {
	_, ok := n.parse(text)
	return ok
}

func hasMark(text string) bool {
	return strings.IndexByte(text, '.') >= 0 || strings.IndexByte(text, ',') >= 0
}

func isNumber(text string) bool {
	return isPlainDecimal(text) || decimalPoint.reads(text) || decimalComma.reads(text)
}

// isPlainDecimal knows most numbers, such as 0.25 and 2.5e-07, without working out their values.
func isPlainDecimal(text string) bool {
	whole := leadingDigits(text)
	if whole == 0 || whole > 100 || whole == len(text) || text[whole] != '.' {
		return false
	}
	rest := text[whole+1:]
	rest = rest[leadingDigits(rest):]
	return rest == "" || len(rest) == 4 && rest[:2] == "e-" && isDigits(rest[2:])
}

// isAmbiguous knows numbers such as 1,204 and 1.204, which each notation reads in its own way.
func isAmbiguous(text string) bool {
	return hasMark(text) && decimalPoint.reads(text) && decimalComma.reads(text)
}

// numbers parses cells, none of them missing, in the one notation that suits them all.
func (f *File) numbers(cells []cell) ([]float64, error) {
	if i := slices.IndexFunc(cells, func(c cell) bool { return !isNumber(c.text) }); i >= 0 {
		return nil, f.notNumber(cells[i])
	}
	return f.values(cells, cells)
}

// values parses some of a column's cells in the notation of the whole. What is missing or suppressed is NaN.
func (f *File) values(cells, whole []cell) ([]float64, error) {
	n, err := f.notationOf(whole)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(cells))
	noted := f.decimal != 0
	for i, c := range cells {
		var ok bool
		switch values[i], ok = n.parse(c.text); {
		case !ok && (isAbsent(c.text) || isSuppressed(c.text)):
			values[i] = math.NaN()
		case !ok:
			return nil, f.notNumber(c)
		case !noted && strings.IndexByte(c.text, byte(n.other())) >= 0:
			f.noteMark(n.other(), c.line, "took the %v to mark thousands, so %s is %s", n.other(), c.text, spellNumber(values[i]))
			noted = true
		}
	}
	return values, nil
}

func spellNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func (f *File) notNumber(c cell) error {
	switch {
	case c.text == "":
		return f.errorf(c.line, "a cell is empty; fill in its number, and write 0 if that is meant")
	case isMissing(c.text):
		return f.errorf(c.line, "%s marks a missing value; fill in its number, and write 0 if that is meant", quote(c.text))
	case isNumber(c.text):
		return f.errorf(c.line, "%s is not a number with a decimal %v; check --decimal", quote(c.text), f.decimal)
	case isNumber(trim(strings.TrimSuffix(c.text, "%"))):
		return f.errorf(c.line, "%s is a percentage; write it as the model wants it, such as 0.25 or 25 for 25%%", quote(c.text))
	}
	return f.errorf(c.line, "%s is not a number; write digits alone, such as 1204.5 or -0.3, or remove the line if it holds no data", quote(c.text))
}
