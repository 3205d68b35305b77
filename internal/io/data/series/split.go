package series

import (
	"slices"
	"strings"
)

// noSeparator splits nothing, since decoded text has no zero byte.
const noSeparator = 0

// split cuts text into rows of cells, at the separator that the text itself shows.
func (f *File) split(text string) (grid, error) {
	line := 1
	first, rest, _ := strings.Cut(text, "\n")
	if declared, ok := strings.CutPrefix(strings.ToLower(strings.ReplaceAll(first, `"`, "")), "sep="); ok && declared != "" {
		f.separator, text, line = declared[0], rest, 2
	} else if start := trim(text); strings.HasPrefix(start, "<!") || strings.HasPrefix(start, "<html") {
		return nil, f.errorf(0, "this is a web page, not a table; download the raw file")
	} else {
		f.separator = findSeparator(text)
	}
	rows, whole := scan(text, f.separator, line, MaxCells)
	if !whole {
		return nil, f.tooManyCells()
	}
	if f.separator == noSeparator {
		if i := slices.IndexFunc(rows, func(r row) bool { return strings.Contains(r.lead(), ",") && isNumber(r.lead()) }); i >= 0 {
			f.notef(rows[i].line(), "took the file for one column, and %s for one number", rows[i].lead())
		}
	}
	if f.separator == ',' {
		f.noteSlip(rows)
	}
	return rows, nil
}

// noteSlip looks for a bare 1,204 that has pushed an empty last cell out of its row, and so escapes square.
func (f *File) noteSlip(rows grid) {
	for i := 1; i < len(rows); i++ {
		cells, width := rows[i].cells, len(rows[i-1].cells)
		if len(cells) != width+1 || cells[width].text != "" || i+1 < len(rows) && len(rows[i+1].cells) != width {
			continue
		}
		for j := 1; j < width; j++ {
			if joined := cells[j-1].text + "," + cells[j].text; isAmbiguous(joined) {
				f.notef(rows[i].line(), "this row has one cell too many; took %s for two cells, so put quotes around it if it is one number", joined)
				return
			}
		}
	}
}

// findSeparator picks what cuts most lines into values. A comma or a space may
// also stand inside a value, so they must clearly beat the other marks.
func findSeparator(text string) byte {
	const sampleCells = 20_000
	sample := func(separator byte) grid {
		rows, _ := scan(text, separator, 1, sampleCells)
		return slices.DeleteFunc(rows, func(r row) bool { return r.comment })
	}
	lines := sample(noSeparator)
	if most(lines.leads(), startsWithMonth) {
		return noSeparator
	}
	separators := []byte{'\t', ';', '|', ',', ' '}
	withValues, withCells := make([]float64, len(separators)), make([]float64, len(separators))
	for i, separator := range separators {
		if strings.IndexByte(text, separator) < 0 && (separator != ' ' || !strings.Contains(text, "\t")) {
			continue
		}
		rows := sample(separator)
		if separator == ',' && commasAreInNumbers(lines) || separator == ' ' && !isSpacedTable(rows) {
			continue
		}
		for _, r := range rows {
			if len(r.cells) > 1 {
				withCells[i] += 1 / float64(len(rows))
				if some(r.cells, isValue) {
					withValues[i] += 1 / float64(len(rows))
				}
			}
		}
	}
	whole := 0.0 // the share of lines that are a single value
	for _, r := range lines {
		if isValue(r.lead()) {
			whole += 1 / float64(len(lines))
		}
	}
	for i, share := range withValues {
		if share > max(slices.Max(withValues), whole)/2 {
			return separators[i]
		}
	}
	if i := slices.IndexFunc(withCells, func(share float64) bool { return share > 0.5 }); i >= 0 && whole == 0 {
		return separators[i] // a table of labels alone
	}
	return noSeparator
}

// commasAreInNumbers recognises one column such as 987 and 1,204: every line
// but a heading is a number, and some number has no comma.
func commasAreInNumbers(lines grid) bool {
	bare := false
	for i, r := range lines {
		number, comma := isNumber(r.lead()), strings.Contains(r.lead(), ",")
		if !number && (i > 0 || comma) {
			return false
		}
		bare = bare || number && !comma
	}
	return bare
}

// isSpacedTable tells columns set apart by spaces, whose rows end in values, from labels such as "5 to 9".
func isSpacedTable(rows grid) bool {
	ending := 0
	for _, r := range rows {
		first := slices.IndexFunc(r.cells, func(c cell) bool { return isValue(c.text) })
		if first >= 0 && len(r.cells) > 1 && every(r.cells[first:], func(text string) bool { return isValue(text) || isSuppressed(text) }) {
			ending++
		}
	}
	return 2*ending >= len(rows)
}
