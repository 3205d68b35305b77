package series

import (
	"math"
	"slices"
	"strings"
)

// notationOf decides what points and commas mean in a column.
func (f *File) notationOf(cells []cell) (notation, error) {
	if f.decimal != 0 {
		return f.decimal, nil
	}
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
	for _, c := range cells {
		if !isAmbiguous(c.text) {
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
			f.noteMark(mark, doubtful.line, "took the point in %s for a decimal point; if it marks thousands, %s", doubtful.text, f.advice("give --decimal comma", "take such marks out"))
		}
		return mark, nil
	case asDecimal && !asThousands && !hundreds:
		f.noteMark(mark, doubtful.line, "took the comma in %s for a decimal comma, as elsewhere in the file", doubtful.text)
		return mark, nil
	}
	return 0, f.errorf(doubtful.line, "%s could be %s or %s; %s",
		quote(doubtful.text), strings.Replace(doubtful.text, ",", "", 1), strings.Replace(doubtful.text, ",", ".", 1),
		f.advice("give --decimal point for the first, or --decimal comma for the second", "save the numbers with a decimal point and no thousands marks"))
}

func (f *File) uses(n notation) bool {
	if _, known := f.used[n]; !known {
		f.used[n] = slices.ContainsFunc(f.table, func(r row) bool {
			_, found := n.proof(r.cells)
			return found
		})
	}
	return f.used[n]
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

// mayProve spares most parsing: a number with the other mark just once is also one in the other notation.
func (n notation) mayProve(text string) bool {
	return strings.IndexByte(text, byte(n)) >= 0 || strings.IndexByte(text, byte(n.other())) != strings.LastIndexByte(text, byte(n.other()))
}

// proof finds a number that only this notation reads.
func (n notation) proof(cells []cell) (cell, bool) {
	for _, c := range cells {
		if (n == decimalPoint || !isPlainDecimal(c.text)) && hasMark(c.text) && n.mayProve(c.text) && !n.other().reads(c.text) && n.reads(c.text) {
			return c, true
		}
	}
	return cell{}, false
}
