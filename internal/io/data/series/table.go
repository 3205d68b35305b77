package series

import (
	"slices"

	"github.com/kermack/kermack/internal/text/note"
)

// Table is a file's columns by their headings, for files that are no series,
// such as forecasts. A heading matches in any case or padding.
type Table struct {
	file *File
	columns
}

// ReadTable reads a file that has a header. Of the selection, only Where, Sheet, Dates and Decimal count.
func ReadTable(name string, raw []byte, selection Selection) (*Table, error) {
	f, r, err := selection.open(name, raw)
	if err != nil {
		return nil, err
	}
	t := &timedTable{file: f, asked: r}
	if t.columns, err = f.divide(f.table, true); err != nil {
		return nil, err
	}
	if err := t.findFiltered(); err != nil {
		return nil, err
	}
	rows, err := t.matchingRows()
	if err != nil {
		return nil, err
	}
	return (&Table{f, t.columns}).Filter(func(i int) bool {
		_, found := slices.BinarySearch(rows, i)
		return found
	}), nil
}

// Headings lists the columns as they are written.
func (t *Table) Headings() []string { return texts(t.header) }

// Len is the number of rows below the header.
func (t *Table) Len() int { return len(t.body) }

// Line is the line of the file that row i came from.
func (t *Table) Line(i int) int { return t.body[i].line() }

// Has reports whether a column has this heading.
func (t *Table) Has(heading string) bool { return names(t.header, heading) }

// Notes lists the guesses and omissions so far, each led by the file's name.
func (t *Table) Notes() note.List { return t.file.notes }

// Filter gives a table of the rows to keep, as for a column that holds numbers in some rows only.
func (t *Table) Filter(keep func(i int) bool) *Table {
	kept := &Table{t.file, columns{header: t.header}}
	for i, r := range t.body {
		if keep(i) {
			kept.body = append(kept.body, r)
		}
	}
	return kept
}

// Texts gives a column as it is written, less its padding.
func (t *Table) Texts(heading string) ([]string, error) {
	cells, err := t.cells(heading)
	return texts(cells), err
}

// Numbers gives a column in the one notation that suits it all. What is missing or suppressed is NaN.
func (t *Table) Numbers(heading string) ([]float64, error) {
	cells, err := t.cells(heading)
	if err != nil {
		return nil, err
	}
	return t.file.values(cells, cells)
}

// Dates gives a column as days since 1970-01-01, in the one form that suits it all. What is missing is NaN.
func (t *Table) Dates(heading string) ([]float64, error) {
	cells, err := t.cells(heading)
	if err != nil {
		return nil, err
	}
	days, u, err := t.file.timesWithGaps(heading, cells)
	if err == nil && u == inDays {
		return nil, t.file.errorf(t.header[0].line, "%s holds numbers that are no dates; %s", quote(heading), writeISO)
	}
	return days, err
}

func (t *Table) cells(heading string) ([]cell, error) {
	j, err := t.file.findColumn(t.header, heading)
	if err != nil {
		return nil, err
	}
	return t.body.column(j), nil
}

// Key is the same for two spellings of one label: "Child" and "child", or the codes 06 and 6.
func Key(label string) string { return looseKey(trim(label)) }
