package grid

import (
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/io/data/cell"
	"github.com/kermack/kermack/internal/io/data/dates"
	"github.com/kermack/kermack/internal/text/note"
)

// findTable cuts the table out of the titles above it and the footnotes below, and gives all its rows one width.
func (f *File) findTable(rows Grid) (Grid, error) {
	rows = f.withoutComments(rows)
	if len(rows) == 0 {
		return nil, f.Errorf(0, "the file holds no table").Hintf("check that it was saved or downloaded whole")
	}
	rows = withoutEmptyColumns(rows)
	top := preambleEnd(rows)
	width := usualWidth(rows[top:])
	top += f.tableStart(rows[top:], width)
	end := top + tableEnd(rows[top:], width)
	f.NoteLeftOut(rows[:top], "above")
	f.NoteLeftOut(rows[end:], "below")
	table := rows[top:end]
	hasUnits := len(table) > 2 && width > 1 && table[1].Cells.All(isUnit) && !table[0].Cells.Any(IsValue)
	if hasUnits {
		f.Note(table[1].Line(), note.Infof(note.LeftOut, "left out a row of units"))
		table = slices.Delete(table, 1, 2)
	}
	if f.hasShortHeader(table) {
		table[0].Cells = slices.Insert(table[0].Cells, 0, Cell{Line: table[0].Line()})
	}
	if err := f.padRows(table); err != nil {
		return nil, err
	}
	return withoutEmptyColumns(table), nil
}

// NoteLeftOut notes that rows, if there are any, were left out on one side of the table: "above" or "below".
func (f *File) NoteLeftOut(rows Grid, side string) {
	if len(rows) > 0 {
		f.Note(rows[0].Line(), note.Infof(note.LeftOut, "left out %s %s the table, starting with %s",
			Plural(len(rows), "line"), side, Quote(rows[0].FirstText())))
	}
}

// withoutComments drops the comments, but for one that names the columns of the values below it, as numpy.savetxt writes.
func (f *File) withoutComments(rows Grid) Grid {
	first := slices.IndexFunc(rows, func(r Row) bool { return !r.isComment })
	if first > 0 && rows[first].Cells.Any(cell.IsNumber) && rows[first].Cells[0].Text != "" {
		above := &rows[first-1]
		isProse := above.Cells.Any(cell.IsNumber) && above.Cells[1:].Any(cell.IsLabel)
		above.isComment = above.extent() != rows[first].extent() || isProse
	}
	for _, r := range rows[max(first, 0):] {
		if r.isComment && r.Cells.Any(IsValue) {
			f.CommentLines = append(f.CommentLines, r.Line())
		}
	}
	return slices.DeleteFunc(rows, func(r Row) bool { return r.isComment })
}

func withoutEmptyColumns(rows Grid) Grid {
	var used []bool
	for _, r := range rows {
		for j, c := range r.Cells {
			if j == len(used) {
				used = append(used, false)
			}
			used[j] = used[j] || c.Text != ""
		}
	}
	if !slices.Contains(used, false) {
		return rows
	}
	for i, r := range rows {
		kept := r.Cells[:0]
		for j, c := range r.Cells {
			if used[j] {
				kept = append(kept, c)
			}
		}
		rows[i].Cells = kept
	}
	return rows
}

// preambleEnd gives the first row after metadata such as "Source, Census", which an empty line
// separates from a header. Two rows with numbers are a table, and are never skipped.
func preambleEnd(rows Grid) int {
	end := 0
	rowsWithNumbers := 0
	for i, r := range rows[:len(rows)-1] {
		if r.afterGap && r.NumFilled() >= 2 && !r.Cells.Any(IsValue) && rows[i+1].Cells.Any(IsValue) {
			end = i
		}
		if r.Cells.Any(cell.IsNumber) {
			rowsWithNumbers++
		}
		if r.NumFilled() > 2 || rowsWithNumbers == 2 {
			break
		}
	}
	return end
}

// layoutRows is how many rows from the top decide the layout.
const layoutRows = 10 * SampleSize

// usualWidth is the commonest extent of the rows that hold values, or 0 if none does.
func usualWidth(rows Grid) int {
	frequency := map[int]int{}
	usual := 0
	for _, r := range rows[:min(len(rows), layoutRows)] {
		if !r.Cells.Any(IsValue) {
			continue
		}
		extent := r.extent()
		frequency[extent]++
		if frequency[extent] > frequency[usual] || frequency[extent] == frequency[usual] && extent > usual {
			usual = extent
		}
	}
	return usual
}

// tableStart gives the table's first row, by looking upwards from the first full row of values. It takes the
// highest likely header, so that a row of damaged values is refused later rather than mistaken for the header.
func (f *File) tableStart(rows Grid, width int) int {
	body := slices.IndexFunc(rows, func(r Row) bool { return r.extent() >= width && r.Cells.Any(IsValue) })
	if body < 0 || width == 1 && !isMostlyValues(rows) {
		return 0
	}
	block := blockStart(rows, body)
	isHeader := func(r Row) bool { return isFullHeader(r, width) }
	if i := slices.IndexFunc(rows[block:body], isHeader); i >= 0 {
		return block + i
	}
	for i := body - 1; i >= block; i-- {
		isPartialHeader := !rows[i].Cells.Any(IsValue) && rows[i].NumFilled() >= max(2, (width+1)/2)
		if isPartialHeader || i == body-1 && f.hasShortHeader(rows[i:body+1]) {
			return i
		}
	}
	if rows[body].Cells.Count(dates.IsTime) > 1 && body+1 < len(rows) && !rows[body+1].Cells.Any(dates.IsTime) {
		return body // the header of a wide table
	}
	if block > 0 {
		above := blockStart(rows, block-1)
		if i := slices.IndexFunc(rows[above:block], isHeader); i >= 0 {
			return above + i
		}
	}
	return block + slices.IndexFunc(rows[block:], func(r Row) bool { return r.Cells.Any(IsValue) })
}

// blockStart gives the first row of the block that holds row i. Empty lines separate the blocks.
func blockStart(rows Grid, i int) int {
	for i > 0 && !rows[i].afterGap {
		i--
	}
	return i
}

// isFullHeader reports whether r has a different name for each column, though the first may be blank.
// A title, or a row that names groups of columns, has not.
func isFullHeader(r Row, width int) bool {
	if r.extent() < width || r.Cells.Any(IsValue) {
		return false
	}
	names := r.Cells[:width].Texts()
	slices.Sort(names)
	return r.Cells[1:width].All(cell.IsFilled) && len(slices.Compact(names)) == width
}

func isMostlyValues(rows Grid) bool {
	rows = rows[:min(len(rows), layoutRows)]
	withValues := 0
	for _, r := range rows {
		if r.Cells.Any(IsValue) {
			withValues++
		}
	}
	return 2*withValues >= len(rows)
}

// tableEnd gives the row of the first footnote, or len(rows). A last row that merely lacks its values is no footnote.
func tableEnd(rows Grid, width int) int {
	end := len(rows)
	for i := end - 1; i > 0; i-- {
		r := rows[i]
		switch {
		case isFootnote(r.FirstText()):
			end = i
		case r.Cells.Any(IsValue):
			return end
		case len(strings.Fields(r.FirstText())) >= 5 && width > 0: // a sentence
			end = i
		case r.afterGap && r.NumFilled() < width:
			end = i
		}
	}
	return end
}

func isFootnote(text string) bool {
	marks := []string{"* ", "** ", "†", "‡", "©", "```", "source:", "sources:", "note:", "notes:"}
	text = strings.ToLower(text)
	return slices.ContainsFunc(marks, func(mark string) bool { return strings.HasPrefix(text, mark) })
}

// isUnit reports whether text could be a cell in a row of units, such as "", "-", "(people)" or "[%]".
func isUnit(text string) bool {
	if text == "" || text == "-" {
		return true
	}
	first, last := text[0], text[len(text)-1]
	return !cell.HasDigit(text) && (first == '(' && last == ')' || first == '[' && last == ']')
}

// hasShortHeader recognises the output of R's write.table, which has no heading for its row names.
// With commas it needs more evidence, since an unquoted 21,000 also makes a row longer than the header.
func (f *File) hasShortHeader(table Grid) bool {
	header, body := table[0], table[1:]
	if f.Separator == noSeparator || len(body) == 0 {
		return false
	}
	switch {
	case slices.ContainsFunc(body, func(r Row) bool { return len(r.Cells) != len(header.Cells)+1 }):
		return false
	case header.Quoted && body[0].Quoted, slices.Equal(header.Cells.Texts(), body.Column(0).Texts()):
		return true
	case f.Separator == ',':
		return len(header.Cells) > 1 && header.Cells.IsIndex()
	}
	return header.Cells.All(cell.IsLabel) || header.Cells.IsIndex()
}

// padRows fills short rows with empty cells. It refuses a row that would put values under the wrong heading:
// one that is too long or, if spaces separate the cells, too short.
func (f *File) padRows(table Grid) error {
	width := table.Width()
	for _, r := range table {
		extent := r.extent()
		if f.Separator == noSeparator { // a sheet's cells cannot slip into another column
			width = max(width, extent)
		} else if extent > width || f.Separator == ' ' && extent < width {
			return f.Errorf(r.Line(), "%s here, but %d on line %d", Plural(extent, "cell"), width, table[0].Line()).
				Hintf("give every row one cell for each column, and put quotes around a cell that holds %q", f.Separator)
		}
	}
	if width*len(table) > MaxCells {
		return f.tooManyCells()
	}
	for i, r := range table {
		for len(r.Cells) < width {
			r.Cells = append(r.Cells, Cell{Line: r.Line()})
		}
		table[i].Cells = r.Cells[:width]
	}
	return nil
}
