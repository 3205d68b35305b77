package series

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/io/data"
)

// A timedTable is a table whose times are known. In a long one each row has a
// time; in a wide one each of the clock's columns has.
type timedTable struct {
	columns
	file  *File
	asked request
	wide  bool
	clock []int // the columns that give the time
	times []float64
	unit  unit

	filtered []int // the columns that --where names
	split    int   // the column that --split names, or -1
}

func (f *File) timedTable(r request) (*timedTable, error) {
	t := &timedTable{file: f, asked: r, split: -1}
	var err error
	if t.columns, t.clock, err = f.headed(); err != nil {
		return nil, err
	}
	if err := t.findFiltered(); err != nil {
		return nil, err
	}
	if r.Split != "" {
		if t.split, err = t.find("--split", r.Split); err != nil {
			return nil, err
		}
	}
	t.wide = t.clock != nil
	if t.wide {
		return t, t.timeColumns()
	}
	if t.clock, err = t.findClock(); err != nil {
		return nil, err
	}
	return t, t.timeRows()
}

func (t *timedTable) findFiltered() error {
	for _, c := range t.asked.conditions {
		j, err := t.find("--where", c.heading)
		if err != nil {
			return err
		}
		t.filtered = append(t.filtered, j)
	}
	return nil
}

// headed gives the table with a heading for every column, and the columns that are headed by times, if it is wide.
func (f *File) headed() (t columns, across []int, err error) {
	table := f.withoutDetails(f.table)
	if len(f.comments) > 0 {
		f.notef(f.comments[0], "left out %s of the table, marked as comments by a #", plural(len(f.comments), "row"))
	}
	across = f.timesAcross(table)
	if t, err = f.divide(table, across != nil || headsSeries(table)); err != nil {
		return t, nil, err
	}
	header := make([]cell, table.width())
	for j := range header {
		header[j] = cell{cmp.Or(strings.Join(strings.Fields(t.heading(j)), " "), unnamed(j)), table[0].line()}
	}
	if t.header == nil && f.hasFlags {
		f.notef(table[0].line(), "there is no header, so the columns are called %s", list(texts(header)))
	}
	t.header = header
	return t, across, nil
}

// withoutDetails skips lines such as "Updated, 2020-05-01" above the header, which findTable cannot tell from rows if they are as wide.
func (f *File) withoutDetails(table grid) grid {
	for i, r := range table[:min(len(table)-1, 20)] {
		j := slices.IndexFunc(r.cells, func(c cell) bool { return headsTime(c.text) })
		if j < 0 || some(r.cells, isValue) || !isValue(table[i+1].cells[j].text) {
			continue
		}
		if some(table[:i].column(j), isValue) {
			break
		}
		f.noteLeftOut(table[:i], "above")
		return table[i:]
	}
	return table
}

// headsSeries reports whether the first row is a header. Its headings may be numbers, such as ages, but not all of them.
func headsSeries(table grid) bool {
	first := table[0].cells
	if some(first, isTime) || len(table) == 1 {
		return !some(first, isValue)
	}
	for j, c := range first {
		if below := table[1:].sample(j); isWord(c.text) && most(below, isNumber) || most(below, isTime) {
			return true
		}
	}
	return !some(first, isNumber)
}

func isTime(text string) bool { return isDate(text) || isMarkedWeek(text) || isMonth(text) }

// isWord reports whether text is neither a number nor a mark that stands for one.
func isWord(text string) bool { return !isNumber(text) && !isAbsent(text) && !isSuppressed(text) }

// dropFootnotes leaves out the last rows if they are one text each.
func (t *timedTable) dropFootnotes() {
	end := len(t.body)
	for ; end > 1 && t.body.width() > 1; end-- {
		r := t.body[end-1]
		if r.filled() > 1 || r.cells[0].text == "" || isValue(r.lead()) || isTime(r.lead()) || isDigit(r.lead()[0]) {
			break
		}
	}
	t.file.noteLeftOut(t.body[end:], "below")
	t.body = t.body[:end]
}

// timeRows reads the time of each row, NaN if it has none, and leaves out the rows that are no data.
func (t *timedTable) timeRows() (err error) {
	t.dropFootnotes()
	cells, rows := make([]cell, 0, len(t.body)), make(grid, 0, len(t.body))
	var summaries []cell
	for _, r := range t.body {
		switch c := t.timeCell(r); {
		case c.text == t.heading(t.clock[0]):
			t.file.notef(0, "left out a repeat of the header")
		case c.text != "" && !isDigit(c.text[0]) && !isTime(c.text) && isSummary(c.text):
			summaries = append(summaries, c)
		default:
			cells, rows = append(cells, c), append(rows, r)
		}
	}
	if summaries != nil {
		t.file.notef(summaries[0].line, "left out %s, as summing up the other rows", list(texts(summaries)))
	}
	if every(cells, isAbsent) {
		return t.file.errorf(t.body[0].line(), "no row has a time under %s; fill them in", quote(t.timeHeading()))
	}
	t.body = rows
	t.times, t.unit, err = t.file.timesWithGaps(t.timeHeading(), cells)
	return err
}

// find gives the column that a flag names.
func (t *timedTable) find(flag, heading string) (int, error) {
	j, err := t.file.findColumn(t.header, heading)
	if err != nil && t.file.hasFlags {
		return 0, flagErrorf("%s: %v", flag, err)
	}
	return j, err
}

func (t *timedTable) when(time float64) string { return data.When(time, t.unit != inDays) }
