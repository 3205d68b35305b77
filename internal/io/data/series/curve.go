package series

import "math"

// Curve gives a column's values against time, oldest first, without the rows
// that have no value. If dated, times are days since 1970-01-01; otherwise they
// are the file's own day numbers. column may be "" if there is no choice.
func (f *File) Curve(column string) (times, values []float64, dated bool, err error) {
	var r request
	if column != "" {
		r.choices = []choice{{column, column}}
	}
	d, err := f.draft(r)
	if err != nil {
		return nil, nil, false, err
	}
	if names := d.Names(); len(names) > 1 {
		return nil, nil, false, f.severalColumns(f.table[0].line(), names)
	}
	c := d.Columns[0]
	var gaps []float64
	for i, t := range d.Times {
		if math.IsNaN(c.Values[i]) {
			gaps = append(gaps, t)
		} else {
			times, values = append(times, t), append(values, c.Values[i])
		}
	}
	if times == nil {
		return nil, nil, false, f.errorf(0, "%s has no values; fill it in, or name another column", quote(c.Name))
	}
	if gaps != nil {
		f.notef(0, "left out %s where %s is missing or suppressed: %s", plural(len(gaps), "row"), quote(c.Name), listOf(gaps, 8, d.When))
	}
	return times, values, d.Dated, nil
}
