package series

import "slices"

// Distribution gives a column of days and one of their weights, or the weights alone, with nil
// days, if the file is one column or row. The days come first unless the headings say otherwise.
func (f *File) Distribution() (days, weights []float64, err error) {
	table := f.table
	if len(table) == 1 {
		table = table.transposed()
	}
	t, err := f.divide(table, !some(table[0].cells, isNumber))
	if err != nil {
		return nil, nil, err
	}
	// R numbers the rows from 1 under a blank heading, and those are no days.
	kept := t.where(func(j int, _ []cell) bool { return j > 0 || t.header == nil || t.heading(0) != "" || !t.hasIndex() })
	if len(kept) > 2 {
		kept = slices.DeleteFunc(kept, func(j int) bool { return !some(t.body.column(j), isNumber) })
	}
	if len(kept) == 0 || len(kept) > 2 || len(kept) == 1 && headsTime(t.heading(kept[0])) {
		return nil, nil, f.errorf(table[0].line(), "there must be two columns of numbers, the days and their weights")
	}
	if len(kept) == 2 && headsTime(t.heading(kept[1])) && !headsTime(t.heading(kept[0])) {
		slices.Reverse(kept)
	}
	if len(kept) == 2 {
		if days, err = f.numbers(t.body.column(kept[0])); err != nil {
			return nil, nil, err
		}
	}
	weights, err = f.numbers(t.body.column(kept[len(kept)-1]))
	return days, weights, err
}
