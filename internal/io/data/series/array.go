package series

// Array gives the file's values in row-major order, where axes holds the labels
// of each axis. No axes want one number, one axis a column or a row, and two a
// matrix whose rows are the first; a long table, with a column of labels for each
// axis, serves any number. Values go by label where the file has labels, and
// otherwise by position. column is the heading of the values, or "" if there is no choice.
func (f *File) Array(axes [][]string, column string) ([]float64, error) {
	indexed := make([]axis, len(axes))
	for i, labels := range axes {
		if len(labels) == 0 {
			return nil, f.errorf(0, "it cannot fill a group that has no labels")
		}
		indexed[i] = newAxis(labels)
	}
	cells, err := f.arrange(indexed, column)
	if err != nil {
		return nil, err
	}
	return f.numbers(cells)
}

func (f *File) arrange(axes []axis, column string) ([]cell, error) {
	switch {
	case len(axes) == 0:
		return f.scalar(column)
	case len(axes) == 1:
		return f.vector(axes[0], column)
	case len(axes) == 2 && column == "" && !f.isLong(axes[0], axes[1]):
		return f.matrix(axes[0], axes[1])
	}
	return f.long(axes, column)
}

// names reports whether one of the cells is the heading column.
func names(cells []cell, column string) bool {
	return column != "" && some(cells, newAxis([]string{column}).has)
}

func (f *File) scalar(column string) ([]cell, error) {
	table := f.table
	if first := table[0].cells; names(table.column(0), column) && (len(table) == 1 || !names(first, column) || some(first[1:], isNumber)) {
		table = table.transposed() // a list of names and values
	}
	t, err := f.divide(table, startsWithHeader(table) || len(table) > 1 && names(table[0].cells, column))
	if err != nil {
		return nil, err
	}
	j, err := f.valueColumn(t, column)
	if err != nil {
		return nil, err
	}
	if len(t.body) > 1 {
		return nil, f.errorf(t.body[1].line(), "there are %d values, where one number is wanted; keep one, or give the parameter a group", len(t.body))
	}
	return t.body.column(j), nil
}

// wrongSize says that cells, one from each row or column, do not fit the axis.
func (f *File) wrongSize(cells []cell, noun string, a axis) error {
	return f.errorf(cells[min(a.size(), len(cells)-1)].line, "%s for a group of %d (%s); give one for each label",
		plural(len(cells), noun), a.size(), list(a.labels))
}

// doubtFirstRow looks for a header of numbers (an index, years or ages) that
// passes for values only because a row is missing. It refuses one that is unlike
// the values below it, and notes one that merely could be.
func (f *File) doubtFirstRow(table grid) error {
	first := table[0].cells
	if len(table) == 1 || !every(first, isDigits) {
		return nil
	}
	var rest []cell
	for _, r := range table[1:] {
		rest = append(rest, r.cells...)
	}
	years := isYears(first) && !some(rest, func(text string) bool { return len(text) == 4 && isDigits(text) })
	index := counts(first) && (len(first) > 2 || first[0].text == "0" && !some(rest, func(text string) bool { return text == "0" || text == "1" }))
	switch unlike := !some(rest, isDigits); {
	case unlike && (years || len(first) > 1 && index || len(first) > 2 && rises(first)):
		return f.errorf(first[0].line, "%s looks like a header, and without it the values are too few; add what is missing, or label the rows and columns if these are values",
			list(texts(first)))
	case years, index, len(first) > 2 && first[0].text == "0" && rises(first):
		f.noteTakenForValues(first)
	}
	return nil
}

func (f *File) noteTakenForValues(cells []cell) {
	f.notef(cells[0].line, "took %s for values, since there would be too few without; if that is a header, a row or column is missing, and if not, labels settle it", list(texts(cells)))
}
