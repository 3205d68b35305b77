package series

import (
	"slices"
	"strings"
)

// findTable cuts the table out of the titles above it and the footnotes below,
// and gives all its rows one width. Whether its first row is a header may
// depend on what the table is wanted for, so that is left open.
func (f *File) findTable(rows grid) (grid, error) {
	rows = f.withoutComments(rows)
	if len(rows) == 0 {
		return nil, f.errorf(0, "the file holds no table; check that it was saved or downloaded whole")
	}
	rows = withoutEmptyColumns(rows)
	top := preambleEnd(rows)
	width := usualWidth(rows[top:])
	top += f.tableStart(rows[top:], width)
	end := top + tableEnd(rows[top:], width)
	f.noteLeftOut(rows[:top], "above")
	f.noteLeftOut(rows[end:], "below")
	table := rows[top:end]
	if len(table) > 2 && width > 1 && every(table[1].cells, isUnit) && !some(table[0].cells, isValue) {
		f.notef(table[1].line(), "left out a row of units")
		table = slices.Delete(table, 1, 2)
	}
	if f.hasShortHeader(table) {
		table[0].cells = slices.Insert(table[0].cells, 0, cell{line: table[0].line()})
	}
	if err := f.square(table); err != nil {
		return nil, err
	}
	return withoutEmptyColumns(table), nil
}

func (f *File) noteLeftOut(rows grid, where string) {
	if len(rows) > 0 {
		f.notef(rows[0].line(), "left out %s %s the table, starting with %s", plural(len(rows), "line"), where, quote(rows[0].lead()))
	}
}

// withoutComments keeps a comment only where it names the columns of the values below it, as numpy.savetxt has it.
func (f *File) withoutComments(rows grid) grid {
	first := slices.IndexFunc(rows, func(r row) bool { return !r.comment })
	if first > 0 && some(rows[first].cells, isNumber) && rows[first].cells[0].text != "" {
		above := &rows[first-1]
		above.comment = above.extent() != rows[first].extent() || some(above.cells, isNumber) && some(above.cells[1:], isName)
	}
	for _, r := range rows[max(first, 0):] {
		if r.comment && some(r.cells, isValue) {
			f.comments = append(f.comments, r.line())
		}
	}
	return slices.DeleteFunc(rows, func(r row) bool { return r.comment })
}

func withoutEmptyColumns(rows grid) grid {
	var used []bool
	for _, r := range rows {
		for j, c := range r.cells {
			if j == len(used) {
				used = append(used, false)
			}
			used[j] = used[j] || c.text != ""
		}
	}
	if !slices.Contains(used, false) {
		return rows
	}
	for i, r := range rows {
		kept := r.cells[:0]
		for j, c := range r.cells {
			if used[j] {
				kept = append(kept, c)
			}
		}
		rows[i].cells = kept
	}
	return rows
}

// preambleEnd skips details such as "Source, Census" that an empty line sets
// apart from a header. Two rows with numbers are a table, and never skipped.
func preambleEnd(rows grid) int {
	end, numbers := 0, 0
	for i, r := range rows[:len(rows)-1] {
		if r.afterGap && r.filled() >= 2 && !some(r.cells, isValue) && some(rows[i+1].cells, isValue) {
			end = i
		}
		if some(r.cells, isNumber) {
			numbers++
		}
		if r.filled() > 2 || numbers == 2 {
			break
		}
	}
	return end
}

// usualWidth is the commonest extent of the rows that hold values, or 0 if none does.
func usualWidth(rows grid) int {
	seen, usual := map[int]int{}, 0
	for _, r := range rows[:min(len(rows), 10*sampleSize)] {
		if !some(r.cells, isValue) {
			continue
		}
		extent := r.extent()
		seen[extent]++
		if seen[extent] > seen[usual] || seen[extent] == seen[usual] && extent > usual {
			usual = extent
		}
	}
	return usual
}

// tableStart looks upwards from the first full row of values. It takes the
// highest likely header, so that a row of damaged values is refused later rather
// than mistaken for one.
func (f *File) tableStart(rows grid, width int) int {
	body := slices.IndexFunc(rows, func(r row) bool { return r.extent() >= width && some(r.cells, isValue) })
	if body < 0 || width == 1 && !isMostlyValues(rows) {
		return 0
	}
	block := blockStart(rows, body)
	isHeader := func(r row) bool { return namesColumns(r, width) }
	if i := slices.IndexFunc(rows[block:body], isHeader); i >= 0 {
		return block + i
	}
	for i := body - 1; i >= block; i-- {
		if !some(rows[i].cells, isValue) && rows[i].filled() >= max(2, (width+1)/2) || i == body-1 && f.hasShortHeader(rows[i:body+1]) {
			return i
		}
	}
	if count(rows[body].cells, isTime) > 1 && body+1 < len(rows) && !some(rows[body+1].cells, isTime) {
		return body // the header of a wide table
	}
	if block > 0 {
		above := blockStart(rows, block-1)
		if i := slices.IndexFunc(rows[above:block], isHeader); i >= 0 {
			return above + i
		}
	}
	return block + slices.IndexFunc(rows[block:], func(r row) bool { return some(r.cells, isValue) })
}

// blockStart finds the first of the rows that no empty line parts from row i.
func blockStart(rows grid, i int) int {
	for i > 0 && !rows[i].afterGap {
		i--
	}
	return i
}

// namesColumns reports whether r has a name for each column, except perhaps the first. A title or a row of group names has not.
func namesColumns(r row, width int) bool {
	if r.extent() < width || some(r.cells, isValue) {
		return false
	}
	names := texts(r.cells[:width])
	slices.Sort(names)
	return every(r.cells[1:width], isFilled) && len(slices.Compact(names)) == width
}

func isMostlyValues(rows grid) bool {
	rows = rows[:min(len(rows), 10*sampleSize)]
	values := 0
	for _, r := range rows {
		if some(r.cells, isValue) {
			values++
		}
	}
	return 2*values >= len(rows)
}

// tableEnd finds the first footnote. A last row that merely lacks its values is not one.
func tableEnd(rows grid, width int) int {
	end := len(rows)
	for i := end - 1; i > 0; i-- {
		r, values := rows[i], some(rows[i].cells, isValue)
		switch {
		case isFootnote(r.lead()):
			end = i
		case values:
			return end
		case len(strings.Fields(r.lead())) >= 5 && width > 0, r.afterGap && r.filled() < width:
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

// isUnit knows the cells of a row such as "", "-", "(people)", "[%]".
func isUnit(text string) bool {
	return text == "" || text == "-" || !hasDigit(text) && (text[0] == '(' && strings.HasSuffix(text, ")") || text[0] == '[' && strings.HasSuffix(text, "]"))
}

// hasShortHeader recognises R's write.table, which has no heading for its row
// names. With commas it takes more proof, since 21,000 also makes a row longer.
func (f *File) hasShortHeader(table grid) bool {
	header, body := table[0], table[1:]
	if f.separator == noSeparator || len(body) == 0 ||
		slices.ContainsFunc(body, func(r row) bool { return len(r.cells) != len(header.cells)+1 }) {
		return false
	}
	switch {
	case header.quoted && body[0].quoted, slices.Equal(texts(header.cells), texts(body.column(0))):
		return true
	case f.separator == ',':
		return len(header.cells) > 1 && counts(header.cells)
	}
	return every(header.cells, isName) || counts(header.cells)
}

// square pads short rows with empty cells. A row that is too long would put values under the wrong heading.
func (f *File) square(table grid) error {
	width := table.width()
	for _, r := range table {
		extent := r.extent()
		if f.separator == noSeparator { // a sheet's cells cannot slip
			width = max(width, extent)
		} else if extent > width || f.separator == ' ' && extent < width {
			return f.errorf(r.line(), "%s here, but %d on line %d; give every row one cell for each column, and put quotes around a cell that holds %q",
				plural(extent, "cell"), width, table[0].line(), f.separator)
		}
	}
	if width*len(table) > MaxCells {
		return f.tooManyCells()
	}
	for i, r := range table {
		for len(r.cells) < width {
			r.cells = append(r.cells, cell{line: r.line()})
		}
		table[i].cells = r.cells[:width]
	}
	return nil
}
