package series

// vector arranges a column or a row of values along one axis.
func (f *File) vector(a axis, column string) ([]cell, error) {
	table := f.table
	if runsAcross(table, a) {
		table = table.transposed()
	}
	t, err := f.divide(table, f.vectorHasHeader(table, a, column))
	if err != nil {
		return nil, err
	}
	t.body = f.withoutTotal(t.body, a)
	key, places := keyColumn(t, a, column), inOrder(a.size())
	if key >= 0 {
		if places, err = f.match(t.body.column(key), a); err != nil {
			return nil, err
		}
	}
	j, err := f.valueColumn(t, column, key)
	if err != nil {
		return nil, err
	}
	values := t.body.column(j)
	if len(values) != a.size() {
		return nil, f.wrongSize(values, "value", a)
	}
	// Lines such as 1,5 and 2,25 may be an index and values, or decimal commas.
	if first := f.table[0].cells; f.separator == ',' && t.header == nil && len(first) == 2 && isDigits(first[0].text) && every(values, isDigits) {
		f.notef(first[0].line, "took %s,%s for two cells; if it is one number, write it with a point", first[0].text, first[1].text)
	}
	if t.header == nil && key < 0 {
		if err := f.doubtFirstRow(table); err != nil {
			return nil, err
		}
	}
	arranged := make([]cell, len(values))
	for i, place := range places {
		arranged[place] = values[i]
	}
	return arranged, nil
}

// runsAcross reports whether the group's values stand in a row.
func runsAcross(table grid, a axis) bool {
	first := table[0].cells
	across, down := count(first, a.hasName), 0
	for j := range first {
		down = max(down, count(table.column(j), a.hasName))
	}
	switch {
	case down > 0 && across == down: // one label tells little, but values are not names
		return len(table) == 2 && !some(first, isNumber) && every(table[1].cells, isNumber)
	case down > 0:
		return across > down
	case a.size() == 1 || len(table) > 2 || len(first) < a.size():
		return false
	}
	// What is left is a row with at most a header, unless its two values could also stand in a column.
	corner, side := first[0].text, table.column(0)
	return len(table) < a.size() || !some(first, isNumber) || corner == "" || headsLabels(corner) ||
		a.isIn(first) && !a.isIn(side) && !counts(side)
}

func (f *File) vectorHasHeader(table grid, a axis, column string) bool {
	first, spare := table[0].cells, len(table) > a.size()
	switch {
	case some(first, a.hasName) && (!spare || some(first, isValue)):
		return false
	case startsWithHeader(table), spare && names(first, column):
		return true
	case len(table) != a.size()+1:
		return false
	}
	unnamed := first[0].text == "0" && counts(first) // as pandas heads columns that have no names
	if (unnamed && (len(first) == 1 || isName(table[1].lead()))) || isName(first[0].text) && isYears(first[1:]) {
		f.notef(first[0].line, "took %s for a header", list(texts(first)))
		return true
	}
	return false
}

// keyColumn finds the column that labels the rows, or gives -1. It finds wrong
// labels too, since their values would otherwise go by position.
func keyColumn(t columns, a axis, column string) int {
	if t.body.width() == 1 {
		return -1
	}
	best, bestCount := -1, -1
	for _, j := range t.where(func(j int, cells []cell) bool { return !t.isNamed(j, column) && holdsLabels(t, j, cells, a) }) {
		if n := count(t.body.column(j), a.has); n > bestCount || n == bestCount && best == 0 && t.hasIndex() {
			best, bestCount = j, n
		}
	}
	if best < 0 && t.hasIndex() && a.isIn(t.body.column(0)) {
		return 0
	}
	return best
}

func holdsLabels(t columns, j int, cells []cell, a axis) bool {
	first := 0
	if t.hasIndex() {
		first = 1
	}
	switch {
	case some(cells, a.hasName):
		return true
	case j < first:
		return t.heading(j) != "" && a.isIn(cells)
	case len(cells) > 1 && !varies(cells), t.body.width() == first+1 && some(cells, isNumber):
		return false // it describes the whole table, or must be the values
	case most(cells, isName), headsLabels(t.heading(j)):
		return true
	case j > first: // values may happen to equal the labels
		return a.isIn(cells) && !most(t.body.column(first), a.has)
	}
	return 2*count(cells, a.has) >= len(cells) || some(cells, isName) || t.header != nil && t.heading(j) == ""
}
