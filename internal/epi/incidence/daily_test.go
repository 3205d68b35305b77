package incidence

import (
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
)

func TestDailyIncidence(t *testing.T) {
	for _, c := range []struct {
		series       *data.Series
		first        float64
		cases        []float64
		filled, note string
	}{
		{read(t, days("cases", "9 4 2 -5 7")), 1, []float64{9, 1, 0, 0, 7}, ".xxx.", "1 negative count (day 4)"},
		{read(t, days("cases", "2 -5 7")), 1, []float64{0, 0, 7}, "xx.", "by 3"},
		{read(t, days("cases", "NA 3 <5 NA 9 NA")), 2, []float64{3, 5, 7, 9}, ".xx.", "interpolated 2 days"},
		{read(t, days("cases", "10 12 NA NA 21 20"), "cases"), 2, []float64{2, 8.0 / 3, 8.0 / 3, 8.0 / 3, 0}, ".xxxx", "shared 1 total"},
		{read(t, "day,cases\n2,4\n4,8\n6,2\n10,8\n"), 1, []float64{2, 2, 4, 4, 1, 1, 2, 3, 4, 4}, "xxxxxxxxxx", "shared 4 totals"},
	} {
		var n note.List
		d, err := dailyIncidence(c.series, &c.series.Columns[0], &n)
		filled := ""
		for _, is := range d.Filled {
			if is {
				filled += "x"
			} else {
				filled += "."
			}
		}
		if err != nil || d.First != c.first || !slices.Equal(d.Cases, c.cases) || filled != c.filled {
			t.Errorf("got %v, %v; want %v %v %s", d, err, c.first, c.cases, c.filled)
		}
		says(t, n, c.note)
	}
}
