package data

import (
	"math"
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
	sign := ""
	for _, mark := range [...]string{"-", "−", "–", "+"} {
		if rest, ok := strings.CutPrefix(text, mark); ok {
			if text = rest; mark != "+" {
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

func isNumber(text string) bool { return decimalPoint.reads(text) || decimalComma.reads(text) }

// isAmbiguous knows numbers such as 1,204 and 1.204, which each notation reads in its own way.
func isAmbiguous(text string) bool {
	return strings.ContainsAny(text, ".,") && decimalPoint.reads(text) && decimalComma.reads(text)
}

// proof finds a number that only this notation reads.
func (n notation) proof(cells []cell) (cell, bool) {
	for _, c := range cells {
		if strings.ContainsAny(c.text, ".,") && !n.other().reads(c.text) && n.reads(c.text) {
			return c, true
		}
	}
	return cell{}, false
}

// numbers parses cells, none of them missing, in the one notation that suits them all.
func (f *File) numbers(cells []cell) ([]float64, error) {
	for _, c := range cells {
		if !isNumber(c.text) {
			return nil, f.notNumber(c)
		}
	}
	n, err := f.notationOf(cells)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(cells))
	noted := false
	for i, c := range cells {
		values[i], _ = n.parse(c.text)
		if !noted && strings.ContainsRune(c.text, rune(n.other())) {
			f.notef(c.line, "took the %v to mark thousands, so %s is %s", n.other(), c.text, strconv.FormatFloat(values[i], 'f', -1, 64))
			noted = true
		}
	}
	return values, nil
}

func (f *File) notNumber(c cell) error {
	switch {
	case c.text == "":
		return f.errorf(c.line, "a cell is empty; fill in its number, and write 0 if that is meant")
	case isMissing(c.text):
		return f.errorf(c.line, "%s marks a missing value; fill in its number, and write 0 if that is meant", quote(c.text))
	case isNumber(trim(strings.TrimSuffix(c.text, "%"))):
		return f.errorf(c.line, "%s is a percentage; write it as the model wants it, such as 0.25 or 25 for 25%%", quote(c.text))
	}
	return f.errorf(c.line, "%s is not a number; write digits alone, such as 1204.5 or -0.3, or remove the line if it holds no data", quote(c.text))
}

func (f *File) notationOf(cells []cell) (notation, error) {
	point, hasPoint := decimalPoint.proof(cells)
	comma, hasComma := decimalComma.proof(cells)
	switch {
	case hasPoint && hasComma:
		return 0, f.mixedMarks(point, comma)
	case hasComma:
		return decimalComma, nil
	case hasPoint:
		return decimalPoint, nil
	}
	var doubtful cell
	for _, c := range cells { // what still has a mark is ambiguous
		if !strings.ContainsAny(c.text, ".,") {
			continue
		}
		if doubtful.text == "" {
			doubtful = c
		} else if strings.Contains(c.text, ",") != strings.Contains(doubtful.text, ",") {
			return 0, f.mixedMarks(doubtful, c)
		}
	}
	if doubtful.text == "" {
		return decimalPoint, nil
	}
	return f.settle(doubtful, some(cells, isInHundreds))
}

// settle decides what a mark means that always has three digits after it, from
// the rest of the file or from whole numbers in the hundreds beside it.
func (f *File) settle(doubtful cell, hundreds bool) (notation, error) {
	mark := notation(doubtful.text[len(doubtful.text)-4])
	asDecimal, asThousands := f.uses(mark), f.uses(mark.other())
	switch {
	case !asDecimal && (asThousands || hundreds):
		return mark.other(), nil
	case mark == decimalPoint:
		if hundreds || asThousands || !asDecimal {
			f.notef(doubtful.line, "took the point in %s for a decimal point; if it marks thousands, take such marks out", doubtful.text)
		}
		return mark, nil
	case asDecimal && !asThousands && !hundreds:
		f.notef(doubtful.line, "took the comma in %s for a decimal comma, as elsewhere in the file", doubtful.text)
		return mark, nil
	}
	return 0, f.errorf(doubtful.line, "%s could be %s or %s; save the numbers with a decimal point and no thousands marks",
		quote(doubtful.text), strings.Replace(doubtful.text, ",", "", 1), strings.Replace(doubtful.text, ",", ".", 1))
}

func (f *File) uses(n notation) bool {
	for _, r := range f.table {
		if _, found := n.proof(r.cells); found {
			return true
		}
	}
	return false
}

func (f *File) mixedMarks(a, b cell) error {
	if a.line > b.line {
		a, b = b, a
	}
	return f.errorf(b.line, "%s and %s (line %d) use points and commas in different ways; save the numbers with a decimal point and no thousands marks",
		quote(b.text), quote(a.text), a.line)
}

func isInHundreds(text string) bool {
	x, ok := decimalPoint.parse(text)
	return ok && !strings.ContainsAny(text, ".,eE") && math.Abs(x) >= 100 && math.Abs(x) < 1000
}
