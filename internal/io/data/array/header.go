package array

import (
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/io/data/cell"
	"github.com/kermack/kermack/internal/io/data/grid"
	"github.com/kermack/kermack/internal/text/note"
)

// startsWithHeader judges the first row of a table whose rows start with a label or with a value.
func startsWithHeader(rows grid.Grid) bool {
	first := rows[0].Cells
	if len(first) == 1 || len(rows) == 1 {
		return first.All(cell.IsLabel)
	}
	corner, rest := first[0].Text, first[1:]
	below := rows[1:].Column(0)
	switch {
	case corner == "" && below.All(cell.IsFilled), cell.IsLabelHeading(corner) && !below.Any(cell.IsLabelHeading):
		return true // its other headings may be numbers, such as years
	case len(rest) > 1 && slices.Equal(rest.Texts(), below.Texts()) && cell.IsLabel(corner):
		return true // a matrix with the same labels on both sides
	case cell.IsLabel(corner) && below.All(cell.IsNumber) && rest.Any(cell.IsLabel):
		return true
	case first.Any(grid.IsValue):
		return false
	}
	// Beside a label, a lone cell that is blank or like 21k is a damaged value.
	return len(rest) > 1 || rest[0].Text != "" && !strings.ContainsAny(rest[0].Text[:1], "<>~0123456789")
}

// checkFirstRow looks for a numeric header (an index, years or ages) that passes for values only because a row is missing.
// It refuses one that is unlike the values below it, and notes one that merely could be a header.
func (f *File) checkFirstRow(rows grid.Grid) error {
	first := rows[0].Cells
	if len(rows) == 1 || !first.All(cell.IsDigits) {
		return nil
	}
	var rest grid.Cells
	for _, r := range rows[1:] {
		rest = append(rest, r.Cells...)
	}
	fromZero := first[0].Text == "0"
	restHasZeroOrOne := rest.Any(func(text string) bool { return text == "0" || text == "1" })
	likeYears := areYears(first) && !rest.Any(isFourDigits)
	likeIndex := first.IsIndex() && (len(first) > 2 || fromZero && !restHasZeroOrOne)
	likeAges := len(first) > 2 && areRisingIntegers(first)
	switch {
	case !rest.Any(cell.IsDigits) && (likeYears || len(first) > 1 && likeIndex || likeAges):
		return f.file.Errorf(first[0].Line, "%s looks like a header, and without it the values are too few", grid.List(first.Texts())).
			Hintf("add what is missing, or label the rows and columns if these are values")
	case likeYears, likeIndex, likeAges && fromZero:
		f.noteTakenForValues(first)
	}
	return nil
}

func (f *File) noteTakenForValues(cells grid.Cells) {
	n := note.Infof(note.Guess, "took %s for values, since there would be too few without", grid.List(cells.Texts()))
	f.file.Note(cells[0].Line, n.Hintf("if that is a header, a row or column is missing, and if not, labels settle it"))
}

func areRisingIntegers(cells grid.Cells) bool {
	previous := -1.0
	for _, c := range cells {
		x, ok := cell.DecimalPoint.Parse(c.Text)
		if !ok || x <= previous || !cell.IsDigits(cell.Key(c.Text)) {
			return false
		}
		previous = x
	}
	return true
}

func areYears(cells grid.Cells) bool {
	return len(cells) > 0 && cells.All(func(text string) bool { return isFourDigits(text) && text >= "1900" && text <= "2100" })
}

func isFourDigits(text string) bool { return len(text) == 4 && cell.IsDigits(text) }
