package grid

import (
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/io/data/cell"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

const usePlainNumbers = "save the numbers with a decimal point and no thousands marks"

// Numbers parses cells in the one notation that suits them all. A missing value is an error.
func (f *File) Numbers(cells Cells) ([]float64, error) {
	for _, c := range cells {
		if !cell.IsNumber(c.Text) {
			return nil, f.notNumber(c)
		}
	}
	return f.NumbersOrNaN(cells, cells)
}

// NumbersOrNaN parses some cells of a column, in the notation of the whole column. What is missing or suppressed is NaN.
func (f *File) NumbersOrNaN(cells, column Cells) ([]float64, error) {
	notation, err := f.detectNotation(column)
	if err != nil {
		return nil, err
	}
	thousandsMark := notation.Other()
	values := make([]float64, len(cells))
	noted := f.options.Decimal != 0
	for i, c := range cells {
		var ok bool
		values[i], ok = notation.Parse(c.Text)
		switch {
		case !ok && (cell.IsMissing(c.Text) || cell.IsSuppressed(c.Text)):
			values[i] = math.NaN()
		case !ok:
			return nil, f.notNumber(c)
		case !noted && strings.IndexByte(c.Text, byte(thousandsMark)) >= 0:
			n := note.Infof(note.Guess, "took the %v to mark thousands, so %s is %s", thousandsMark, c.Text, cell.FormatNumber(values[i]))
			f.noteOnce("thousands "+thousandsMark.String(), n.At(f.place(c.Line)))
			noted = true
		}
	}
	return values, nil
}

func (f *File) notNumber(c Cell) error {
	const fillIn = "fill in its number, and write 0 if that is meant"
	text := Quote(c.Text)
	switch {
	case c.Text == "":
		return f.Errorf(c.Line, "a cell is empty").Hintf(fillIn)
	case cell.IsNA(c.Text):
		return f.Errorf(c.Line, "%s marks a missing value", text).Hintf(fillIn)
	case cell.IsNumber(c.Text): // only where the user has set the notation
		return f.Errorf(c.Line, "%s is not a number with a decimal %v", text, f.options.Decimal).Hintf("check %v", option.Decimal)
	case cell.IsNumber(cell.Trim(strings.TrimSuffix(c.Text, "%"))):
		return f.Errorf(c.Line, "%s is a percentage", text).Hintf("write it as the model wants it, such as 0.25 or 25 for 25%%")
	}
	return f.Errorf(c.Line, "%s is not a number", text).
		Hintf("write digits alone, such as 1204.5 or -0.3, or remove the line if it holds no data")
}

// detectNotation decides what points and commas mean in a column. A number that only one notation accepts, such as 0,5, proves it.
func (f *File) detectNotation(column Cells) (cell.Notation, error) {
	if f.options.Decimal != 0 {
		return f.options.Decimal, nil
	}
	point, hasPoint := findProof(cell.DecimalPoint, column)
	comma, hasComma := findProof(cell.DecimalComma, column)
	switch {
	case hasPoint && hasComma:
		return 0, f.mixedMarks(point, comma)
	case hasComma:
		return cell.DecimalComma, nil
	case hasPoint:
		return cell.DecimalPoint, nil
	}
	var ambiguous Cell // the first
	for _, c := range column {
		if !cell.IsAmbiguous(c.Text) {
			continue
		}
		if ambiguous.Text == "" {
			ambiguous = c
		} else if strings.Contains(c.Text, ",") != strings.Contains(ambiguous.Text, ",") {
			return 0, f.mixedMarks(ambiguous, c)
		}
	}
	if ambiguous.Text == "" {
		return cell.DecimalPoint, nil
	}
	return f.guessNotation(ambiguous, column.Any(isInHundreds))
}

// guessNotation decides the meaning of a mark that has three digits after it throughout a column. The evidence is
// the rest of the file, and integers in the hundreds in the same column: beside 987, 1.204 is probably 1204.
func (f *File) guessNotation(ambiguous Cell, hasHundreds bool) (cell.Notation, error) {
	text := ambiguous.Text
	mark := cell.Notation(text[len(text)-4])
	seemsDecimal := f.provesNotation(mark)
	seemsThousands := f.provesNotation(mark.Other()) || hasHundreds
	switch {
	case seemsThousands && !seemsDecimal:
		return mark.Other(), nil
	case mark == cell.DecimalPoint:
		if seemsThousands || !seemsDecimal {
			remedy := f.Remedy(note.Phrasef("give %v", option.Decimal.Is("comma")), "take such marks out")
			n := note.Infof(note.Guess, "took the point in %s for a decimal point", text).Hintf("if it marks thousands, %v", remedy)
			f.noteOnce("decimal point", n.At(f.place(ambiguous.Line)))
		}
		return mark, nil
	case seemsDecimal && !seemsThousands:
		n := note.Infof(note.Guess, "took the comma in %s for a decimal comma, as elsewhere in the file", text)
		f.noteOnce("decimal comma", n.At(f.place(ambiguous.Line)))
		return mark, nil
	}
	asThousands, asDecimal := strings.Replace(text, ",", "", 1), strings.Replace(text, ",", ".", 1)
	choose := note.Phrasef("give %v for the first, or %v for the second", option.Decimal.Is("point"), option.Decimal.Is("comma"))
	return 0, f.Errorf(ambiguous.Line, "%s could be %s or %s", Quote(text), asThousands, asDecimal).
		Hintf("%v", f.Remedy(choose, usePlainNumbers))
}

// provesNotation reports whether any cell of the table proves a notation.
func (f *File) provesNotation(notation cell.Notation) bool {
	if _, cached := f.proved[notation]; !cached {
		f.proved[notation] = slices.ContainsFunc(f.Rows, func(r Row) bool { return r.Cells.Any(notation.IsProvedBy) })
	}
	return f.proved[notation]
}

// findProof finds the first number that only this notation accepts.
func findProof(notation cell.Notation, cells Cells) (Cell, bool) {
	for _, c := range cells {
		if notation.IsProvedBy(c.Text) {
			return c, true
		}
	}
	return Cell{}, false
}

func (f *File) mixedMarks(a, b Cell) error {
	if a.Line > b.Line {
		a, b = b, a
	}
	return f.Errorf(b.Line, "%s and %s (line %d) use points and commas in different ways", Quote(b.Text), Quote(a.Text), a.Line).
		Hintf(usePlainNumbers)
}

func isInHundreds(text string) bool {
	x, ok := cell.DecimalPoint.Parse(text)
	return ok && !strings.ContainsAny(text, ".,eE") && math.Abs(x) >= 100 && math.Abs(x) < 1000
}
