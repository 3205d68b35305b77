package grid

import (
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/io/data/cell"
	"github.com/kermack/kermack/internal/io/data/dates"
	"github.com/kermack/kermack/internal/text/note"
)

// noSeparator splits nothing, since decoded text has no zero byte.
const noSeparator = 0

// readText cuts text into rows of cells, at the separator that it declares in Excel's "sep=" line or that it seems to use.
func (f *File) readText(text string) (Grid, error) {
	line := 1
	first, rest, _ := strings.Cut(text, "\n")
	declared, isDeclared := strings.CutPrefix(strings.ToLower(strings.ReplaceAll(first, `"`, "")), "sep=")
	switch {
	case isDeclared && declared != "":
		f.Separator = declared[0]
		text = rest
		line++
	case isHTML(text):
		return nil, f.Errorf(0, "this is a web page, not a table").Hintf("download the raw file")
	default:
		f.Separator = detectSeparator(text)
	}
	rows, complete := scan(text, f.Separator, line, MaxCells)
	if !complete {
		return nil, f.tooManyCells()
	}
	switch f.Separator {
	case noSeparator:
		f.noteCommaInNumber(rows)
	case ',':
		f.noteSplitNumber(rows)
	}
	return rows, nil
}

func isHTML(text string) bool {
	text = cell.Trim(text)
	return strings.HasPrefix(text, "<!") || strings.HasPrefix(text, "<html")
}

// noteCommaInNumber notes the first number with a comma in a single column, since that could have been two cells.
func (f *File) noteCommaInNumber(rows Grid) {
	for _, r := range rows {
		text := r.FirstText()
		if strings.Contains(text, ",") && cell.IsNumber(text) {
			f.Note(r.Line(), note.Infof(note.Guess, "took the file for one column, and %s for one number", text))
			return
		}
	}
}

// noteSplitNumber looks for an unquoted 1,204 in a row whose last cell is empty.
// The extra cell is then an empty one, so padRows does not refuse the row.
func (f *File) noteSplitNumber(rows Grid) {
	for i := 1; i < len(rows); i++ {
		cells := rows[i].Cells
		width := len(rows[i-1].Cells)
		hasExtraEmptyCell := len(cells) == width+1 && cells[width].Text == ""
		if !hasExtraEmptyCell || i+1 < len(rows) && len(rows[i+1].Cells) != width {
			continue
		}
		for j := 1; j < width; j++ {
			joined := cells[j-1].Text + "," + cells[j].Text
			if cell.IsAmbiguous(joined) {
				f.Note(rows[i].Line(), note.Infof(note.Guess, "this row has one cell too many").
					Hintf("took %s for two cells, so put quotes around it if it is one number", joined))
				return
			}
		}
	}
}

// detectSeparator tries each separator on the start of the text, and scores it by the share of lines that it cuts into values.
// The first to reach over half of the best score wins. A comma or a space may also stand inside a value, so they come last.
func detectSeparator(text string) byte {
	lines := sampleRows(text, noSeparator)
	monthDates := 0
	singleValues := 0.0 // the share of lines that are one value as they stand
	for _, r := range lines {
		if dates.StartsWithMonth(r.FirstText()) {
			monthDates++
		}
		if IsValue(r.FirstText()) {
			singleValues += 1 / float64(len(lines))
		}
	}
	if 2*monthDates > len(lines) {
		return noSeparator
	}

	separators := []byte{'\t', ';', '|', ',', ' '}
	withCells := make([]float64, len(separators))  // the share of lines that each cuts into several cells
	withValues := make([]float64, len(separators)) // the same, where some cell is a value
	for i, separator := range separators {
		occurs := strings.IndexByte(text, separator) >= 0 || separator == ' ' && strings.Contains(text, "\t")
		if !occurs {
			continue
		}
		rows := sampleRows(text, separator)
		if separator == ',' && commasAreInNumbers(lines) || separator == ' ' && !isSpacedTable(rows) {
			continue
		}
		for _, r := range rows {
			if len(r.Cells) > 1 {
				withCells[i] += 1 / float64(len(rows))
				if r.Cells.Any(IsValue) {
					withValues[i] += 1 / float64(len(rows))
				}
			}
		}
	}
	for i, share := range withValues {
		if share > max(slices.Max(withValues), singleValues)/2 {
			return separators[i]
		}
	}
	for i, share := range withCells {
		if share > 0.5 && singleValues == 0 {
			return separators[i] // a table of labels alone
		}
	}
	return noSeparator
}

// sampleRows scans the start of text, and drops the comments.
func sampleRows(text string, separator byte) Grid {
	const sampleCells = 20_000
	rows, _ := scan(text, separator, 1, sampleCells)
	return slices.DeleteFunc(rows, func(r Row) bool { return r.isComment })
}

// commasAreInNumbers recognises a single column such as 987 and 1,204: every line
// but a heading is a number, and some number has no comma.
func commasAreInNumbers(lines Grid) bool {
	someWithoutComma := false
	for i, r := range lines {
		isNumber, hasComma := cell.IsNumber(r.FirstText()), strings.Contains(r.FirstText(), ",")
		if !isNumber && (i > 0 || hasComma) {
			return false
		}
		someWithoutComma = someWithoutComma || isNumber && !hasComma
	}
	return someWithoutComma
}

// isSpacedTable tells columns separated by spaces, where most rows end in values, from labels such as "5 to 9".
func isSpacedTable(rows Grid) bool {
	isValueOrSuppressed := func(text string) bool { return IsValue(text) || cell.IsSuppressed(text) }
	endingInValues := 0
	for _, r := range rows {
		first := slices.IndexFunc(r.Cells, func(c Cell) bool { return IsValue(c.Text) })
		if first >= 0 && len(r.Cells) > 1 && r.Cells[first:].All(isValueOrSuppressed) {
			endingInValues++
		}
	}
	return 2*endingInValues >= len(rows)
}
