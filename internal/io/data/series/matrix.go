package series

import "slices"

// matrix arranges a table whose rows are one axis and whose columns are the other.
func (f *File) matrix(down, across axis) ([]cell, error) {
	table := withLabelsFirst(f.table, down, across)
	if top, side := table[0].cells, table.column(0); some(top, down.hasName) && some(side, across.hasName) && !some(top, across.has) && !some(side, down.has) {
		table = table.transposed() // the labels leave no doubt
	}
	table = f.withoutTotal(table, down, across)
	if some(table.column(0), isTotal) || some(table.column(table.width()-1), isTotal) {
		table = f.withoutTotal(table.transposed(), down, across).transposed()
	}

	first, side := table[0].cells, table.column(0)
	top, left := margin(first, side, across, down), margin(side, first, down, across)
	if top == len(table) || left == len(first) {
		return nil, f.errorf(first[0].line, "there are no values, only labels; a matrix of %d by %d is wanted", down.size(), across.size())
	}
	rows, rowsLabelled, err := f.placeAlong(side[top:], left == 1, "row", down)
	if err != nil {
		return nil, err
	}
	columns, columnsLabelled, err := f.placeAlong(first[left:], top == 1, "column", across)
	if err != nil {
		return nil, err
	}
	if top == 0 {
		if err := f.doubtFirstRow(table.only(inOrder(len(first))[left:])); err != nil {
			return nil, err
		}
	}
	if left == 0 && len(table)-top > 2 {
		if err := f.doubtFirstRow(table[top:].transposed()); err != nil {
			return nil, err
		}
	}
	// Over one group, a matrix labelled on one side only has the same order on the other.
	if slices.Equal(down.labels, across.labels) && rowsLabelled != columnsLabelled && !slices.Equal(rows, columns) {
		f.notef(first[0].line, "only one side of the matrix has labels, so the other is taken to be in the same order")
		if rowsLabelled {
			columns = rows
		} else {
			rows = columns
		}
	}
	cells := make([]cell, down.size()*across.size())
	for i, r := range table[top:] {
		for j, c := range r.cells[left:] {
			cells[rows[i]*across.size()+columns[j]] = c
		}
	}
	return cells, nil
}

// withLabelsFirst moves the row labels to the front, and drops an index or remarks that stand beside them.
func withLabelsFirst(table grid, down, across axis) grid {
	if len(table) == 1 {
		return table
	}
	t := columns{header: table[0].cells, body: table[1:]}
	found := t.where(func(j int, cells []cell) bool {
		return (j == 0 || !across.has(t.heading(j))) && most(cells, down.hasName)
	})
	if len(found) == 0 {
		return table
	}
	labels := found[0]
	values := t.where(func(j int, cells []cell) bool {
		index := j == 0 && labels == 1 && t.hasIndex() && !isNumber(t.heading(j)) && !across.has(t.heading(j))
		remarks := !across.has(t.heading(j)) && !some(cells, hasDigit) && some(cells, isName)
		return j != labels && !index && !remarks
	})
	return table.only(append([]int{labels}, values...))
}

// margin is 1 if edge, the first row or column, holds labels or an index along
// an axis, and 0 if it holds values. crossing is the other edge.
func margin(edge, crossing []cell, along, other axis) int {
	past := edge[min(1, len(edge)-1):] // the corner proves nothing
	last := edge[max(0, len(edge)-along.size()):]
	spare := len(crossing) > other.size()
	switch {
	case most(past, isName), len(last) > 2 && along.isIn(last) && !counts(last):
		return 1
	case spare && (along.isIn(last) || counts(last)):
		return 1
	case spare && len(edge) > along.size() && (edge[0].text == "" || headsLabels(edge[0].text)):
		return 1 // numbers that are not the group's labels
	}
	return 0
}

// placeAlong gives the place on the axis of each row or column, of which edge holds the first cells.
func (f *File) placeAlong(edge []cell, isMargin bool, noun string, a axis) (places []int, labelled bool, err error) {
	if isMargin && (a.isIn(edge) || !counts(edge)) {
		places, err = f.match(edge, a)
		return places, true, err
	}
	if len(edge) != a.size() {
		return nil, false, f.wrongSize(edge, noun, a)
	}
	if !isMargin && len(edge) == 2 && counts(edge) && a.isIn(edge) {
		f.noteTakenForValues(edge)
	}
	return inOrder(a.size()), false, nil
}
