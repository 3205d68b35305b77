package series

import (
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/io/data/cell"
	"github.com/kermack/kermack/internal/io/data/grid"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
	"github.com/kermack/kermack/internal/text/spell"
)

// A record is a row of a long table, or a cell of a wide one.
type record struct {
	time   float64
	row    int32
	column int32 // 0 in a long table
}

// selectRecords gives the records that Where leaves. They keep the file's order, in which a large table is quickest to walk.
func (t *timedTable) selectRecords() ([]record, error) {
	rows, err := t.matchingRows()
	if err != nil {
		return nil, err
	}
	if !t.wide {
		if rows, err = t.withoutUntimed(rows); err != nil {
			return nil, err
		}
	}
	if t.query.Sum {
		rows = t.withoutTotals(rows)
	}
	records := make([]record, 0, len(rows))
	if !t.wide {
		for _, i := range rows {
			records = append(records, record{time: t.times[i], row: int32(i)})
		}
		return records, nil
	}
	for k, j := range t.timeColumns {
		for _, i := range rows {
			records = append(records, record{time: t.times[k], row: int32(i), column: int32(j)})
		}
	}
	return records, nil
}

// matchingRows applies Where. It keeps a row if, in each column named, it has one of the labels asked for and none of those excluded.
func (t *timedTable) matchingRows() ([]int, error) {
	rows := grid.Indices(len(t.Body))
	for _, j := range slices.Compact(slices.Sorted(slices.Values(t.whereColumns))) {
		key := cell.Memoize(cell.Key)
		included, excluded := map[string]bool{}, map[string]bool{}
		for k, c := range t.query.conditions {
			if t.whereColumns[k] != j {
				continue
			}
			label := key(c.label)
			if !slices.ContainsFunc(t.Body, func(r grid.Row) bool { return key(r.Cells[j].Text) == label }) {
				return nil, t.noSuchLabel(j, c.label)
			}
			if c.negated {
				excluded[label] = true
			} else {
				included[label] = true
			}
		}
		rows = slices.DeleteFunc(rows, func(i int) bool {
			label := key(t.Body[i].Cells[j].Text)
			return excluded[label] || len(included) > 0 && !included[label]
		})
	}
	if len(rows) == 0 {
		return nil, note.Errorf(note.Usage, "%v: no row of %s meets all of %s", option.Where, t.file.Name, grid.List(t.query.Where))
	}
	return rows, nil
}

// noSuchLabel suggests a label that is spelt nearly the same, or else one that contains the label asked for.
func (t *timedTable) noSuchLabel(j int, label string) error {
	err := note.Errorf(note.Usage, "%v: no row of %s has %s under %s", option.Where, t.file.Name, grid.Quote(label), grid.Quote(t.Title(j)))
	labels := t.Body.Column(j).Distinct()
	if nearest, ok := spell.Nearest(label, labels); ok {
		return err.Hintf("did you mean %s?", grid.Quote(nearest))
	}
	for _, other := range labels {
		if label != "" && strings.Contains(data.Fold(other), data.Fold(label)) {
			return err.Hintf("did you mean %s?", grid.Quote(other))
		}
	}
	return err.Hintf("it has %s", grid.List(labels))
}

// withoutUntimed leaves out the rows with no time. A blank may instead stand for the time above it, as under merged cells.
// So blanks are refused if they are over a tenth of the rows or would be lost from a sum, except in a line list.
func (t *timedTable) withoutUntimed(rows []int) ([]int, error) {
	var untimed grid.Cells
	numRows := len(rows)
	rows = slices.DeleteFunc(rows, func(i int) bool {
		if math.IsNaN(t.times[i]) {
			untimed = append(untimed, t.timeCell(t.Body[i]))
		}
		return math.IsNaN(t.times[i])
	})
	if untimed == nil {
		return rows, nil
	}
	lastLine := t.Body[len(t.Body)-1].Line()
	blanks := slices.DeleteFunc(slices.Clone(untimed), func(c grid.Cell) bool { return c.Text != "" || c.Line == lastLine })
	if len(rows) == 0 {
		blanks = untimed
	}
	blanksMatter := t.query.Sum && len(blanks) > 0 || 10*len(blanks) > numRows
	if len(rows) == 0 || blanksMatter && !t.query.Count {
		return nil, t.file.Errorf(blanks[0].Line, "this row has no time (%s in all)", grid.Plural(len(blanks), "such row")).
			Hintf("fill it in, or write NA if it is not known")
	}
	t.file.Note(untimed[0].Line, note.Infof(note.LeftOut, "left out %s of %d with no time under %s",
		grid.Plural(len(untimed), "row"), numRows, grid.Quote(t.timeHeading())))
	return rows, nil
}

// withoutTotals leaves out the rows labelled Total or All wherever others stand beside them, since a sum would count those twice.
func (t *timedTable) withoutTotals(rows []int) []int {
	for _, j := range t.labelColumns() {
		if j == t.splitColumn {
			continue
		}
		isTotal := cell.Memoize(cell.IsTotal)
		isTotalRow := func(i int) bool { return isTotal(t.Body[i].Cells[j].Text) }
		first := slices.IndexFunc(rows, isTotalRow)
		if first < 0 || !slices.ContainsFunc(rows, func(i int) bool { return !isTotalRow(i) }) {
			continue
		}
		label := t.Body[rows[first]].Cells[j]
		before := len(rows)
		rows = slices.DeleteFunc(rows, isTotalRow)
		n := note.Infof(note.LeftOut, "left out %s with %s under %s, as the total of the others",
			grid.Plural(before-len(rows), "row"), grid.Quote(label.Text), grid.Quote(t.Title(j)))
		t.file.Note(label.Line, n.Hintf("%v reads it alone", option.Where.Is(t.Title(j)+"="+label.Text)))
	}
	return rows
}

// labelColumns lists the columns that say what a row is about: those of text, and then those of numeric codes.
func (t *timedTable) labelColumns() []int {
	var named, coded []int
	for j := range t.Header {
		switch {
		case slices.Contains(t.timeColumns, j):
		case t.Body.Sample(j).Most(cell.IsText):
			named = append(named, j)
		case isIdentifierHeading(t.Heading(j)):
			coded = append(coded, j)
		}
	}
	return append(named, coded...)
}
