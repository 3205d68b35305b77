package series

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/io/data"
)

// Read reads delimited text or a workbook, whether long, wide or a line
// list. name is for messages. A fault of the selection is a FlagError.
func Read(name string, raw []byte, selection Selection) (*Series, error) {
	f, r, err := selection.open(name, raw)
	if err != nil {
		return nil, err
	}
	d, err := f.draft(r)
	if err != nil {
		return nil, err
	}
	if err := d.finish(); err != nil {
		return nil, err
	}
	d.Notes = f.notes
	return &d.Series, nil
}

// A draft is a series on its way from a file.
type draft struct {
	Series
	asked   request
	file    *File
	unit    unit
	heading string // of the time
}

// draft gives a row for each time, with the values as the file has them.
func (f *File) draft(r request) (*draft, error) {
	t, err := f.timedTable(r)
	if err != nil {
		return nil, err
	}
	records, err := t.pick()
	if err != nil {
		return nil, err
	}
	sources, err := t.sources()
	if err != nil {
		return nil, err
	}
	d := &draft{asked: r, file: f, unit: t.unit, heading: t.timeHeading()}
	d.Dated = t.unit != inDays
	d.Times, d.Columns, err = t.gather(records, sources)
	return d, err
}

func missingValues(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

type (
	Series = data.Series
	Column = data.Column
)

func fold(text string) string { return data.Fold(text) }
