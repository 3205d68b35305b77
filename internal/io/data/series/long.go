package series

import (
	"slices"
	"strings"
)

// isLong tells a table with a column of labels for each of two axes from a matrix.
func (f *File) isLong(down, across axis) bool {
	if first := f.table[0].cells; count(first, across.hasName) >= max(2, across.size()) && !some(first, isValue) {
		return false
	}
	t := columns{body: f.table[min(1, len(f.table)-1):]}
	if len(t.where(func(_ int, cells []cell) bool { return most(cells, isName) })) >= 2 {
		return true
	}
	// Labels that are numbers show by there being too many rows for a matrix.
	keys := t.where(func(_ int, cells []cell) bool { return most(cells, down.has) || most(cells, across.has) })
	return len(keys) >= 2 && t.body.width() > 2 && len(f.table) > down.size()+1
}

// long arranges a table that has a row for each combination of labels.
func (f *File) long(axes []axis, column string) ([]cell, error) {
	first := f.table[0].cells
	isRow := some(first, axes[0].has) && some(first, isValue)
	t, err := f.divide(f.table, !isRow && (names(first, column) || startsWithHeader(f.table)))
	if err != nil {
		return nil, err
	}
	t.body = f.withoutTotal(t.body, axes...)
	keys, err := f.keyColumns(t, axes, column)
	if err != nil {
		return nil, err
	}
	value, err := f.valueColumn(t, column, keys...)
	if err != nil {
		return nil, err
	}
	found := map[int]cell{}
	for _, r := range t.body {
		place := 0
		for k, a := range axes {
			i, ok := a.find(r.cells[keys[k]].text)
			if !ok {
				return nil, f.unknownLabel(r.cells[keys[k]], t.body.column(keys[k]), a)
			}
			place = place*a.size() + i
		}
		if earlier, repeated := found[place]; repeated {
			return nil, f.repeatedLabel(cell{combination(axes, place), r.line()}, earlier.line)
		}
		found[place] = r.cells[value]
	}
	size := 1
	for _, a := range axes {
		size = min(size*a.size(), len(found)+1) // more cannot be there
	}
	cells := make([]cell, size)
	for place := range cells {
		var ok bool
		if cells[place], ok = found[place]; !ok {
			return nil, f.errorf(t.body[len(t.body)-1].line(), "there is no row for %s; add one, with 0 if that is meant", quote(combination(axes, place)))
		}
	}
	return cells, nil
}

// keyColumns gives each axis the column with most of its labels. Axes with the same labels take theirs from left to right.
func (f *File) keyColumns(t columns, axes []axis, column string) ([]int, error) {
	var keys []int
	for _, a := range axes {
		best, bestScore := -1, 0
		for j := range t.body.width() {
			if slices.Contains(keys, j) || t.isNamed(j, column) {
				continue
			}
			cells := t.body.column(j)
			// Text wins a tie, and stands in where no column has the labels, so that the error can show it.
			score := 4 * count(cells, a.has)
			if a.isIn(cells) {
				score += 2
			}
			if most(cells, isName) {
				score++
			}
			if score > bestScore {
				best, bestScore = j, score
			}
		}
		if best < 0 {
			return nil, f.errorf(f.table[0].line(), "no column holds the labels %s; the table needs a column of labels for each of its %d groups, and one of values",
				list(a.labels), len(axes))
		}
		if twin := slices.IndexFunc(keys, func(j int) bool { return a.isIn(t.body.column(j)) }); twin >= 0 {
			f.notef(f.table[0].line(), "took %s for the first index (the rows) and %s for the second (the columns); swap them in the file if that is wrong",
				quote(t.title(keys[twin])), quote(t.title(best)))
		}
		keys = append(keys, best)
	}
	return keys, nil
}

// combination names the labels at a row-major place.
func combination(axes []axis, place int) string {
	labels := make([]string, len(axes))
	for k, a := range slices.Backward(axes) {
		labels[k] = a.labels[place%a.size()]
		place /= a.size()
	}
	return strings.Join(labels, ", ")
}
