package series

import (
	"slices"

	"github.com/kermack/kermack/internal/io/data/cell"
	"github.com/kermack/kermack/internal/io/data/grid"
	"github.com/kermack/kermack/internal/text/note"
)

// Table is a file's columns by their headings, for files that are not one series,
// such as forecasts. A heading matches in any case or padding.
type Table struct {
	file  *grid.File
	table grid.Table
	times timeParser
}

// ReadTable reads a file that has a header. Of the selection, only Where, Sheet, Dates and Decimal count.
func ReadTable(name string, raw []byte, selection Selection) (*Table, error) {
	f, q, err := selection.open(name, raw)
	if err != nil {
		return nil, err
	}
	t := &timedTable{file: f, query: q}
	if t.Table, err = f.SplitHeader(f.Rows, true); err != nil {
		return nil, err
	}
	if err := t.findWhereColumns(); err != nil {
		return nil, err
	}
	rows, err := t.matchingRows()
	if err != nil {
		return nil, err
	}
	all := &Table{file: f, table: t.Table, times: t.timeParser()}
	return all.Filter(func(i int) bool {
		_, found := slices.BinarySearch(rows, i)
		return found
	}), nil
}

// Headings lists the columns as they are written.
func (t *Table) Headings() []string { return t.table.Header.Texts() }

// Len is the number of rows below the header.
func (t *Table) Len() int { return len(t.table.Body) }

// Line is the line of the file that row i came from.
func (t *Table) Line(i int) int { return t.table.Body[i].Line() }

// Has reports whether a column has this heading.
func (t *Table) Has(heading string) bool { return t.table.Header.Has(heading) }

// Notes lists what has been guessed or left out so far.
func (t *Table) Notes() note.List { return t.file.Notes() }

// Filter gives a table of the rows to keep, which may be none. It serves a column that holds numbers in some rows only.
func (t *Table) Filter(keep func(i int) bool) *Table {
	kept := *t
	kept.table.Body = nil
	for i, r := range t.table.Body {
		if keep(i) {
			kept.table.Body = append(kept.table.Body, r)
		}
	}
	return &kept
}

// Texts gives a column as it is written, less its padding.
func (t *Table) Texts(heading string) ([]string, error) {
	cells, err := t.column(heading)
	return cells.Texts(), err
}

// Numbers gives a column in the one notation that suits it all. What is missing or suppressed is NaN.
func (t *Table) Numbers(heading string) ([]float64, error) {
	cells, err := t.column(heading)
	if err != nil {
		return nil, err
	}
	return t.file.NumbersOrNaN(cells, cells)
}

// Dates gives a column as days since 1970-01-01, in the one form that suits it all. What is missing is NaN.
func (t *Table) Dates(heading string) ([]float64, error) {
	cells, err := t.column(heading)
	if err != nil {
		return nil, err
	}
	days, unit, err := t.times.parseOrNaN(heading, cells)
	if err == nil && unit == inDays {
		return nil, t.file.Errorf(t.table.Header[0].Line, "%s holds numbers that are no dates", grid.Quote(heading)).Hintf(useISODates)
	}
	return days, err
}

func (t *Table) column(heading string) (grid.Cells, error) {
	j, err := t.file.FindColumn(t.table, heading)
	if err != nil {
		return nil, err
	}
	return t.table.Body.Column(j), nil
}

// Key is the same for two spellings of one label: "Child" and "child", or the codes 06 and 6.
func Key(label string) string { return cell.Key(cell.Trim(label)) }
