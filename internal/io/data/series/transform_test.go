package series

import (
	"fmt"
	"testing"
)

func TestTransform(t *testing.T) {
	const ones = " 1 1 1 1 1 1 1 "
	weekly, totals := Selection{Weekly: true}, []string{"n"}
	checkSeries(t, []reading{
		{"differences", daily(1, "5 8 7"), Selection{Cumulative: totals}, "03-01 03-02 03-03; n NaN 3 -1", "negative"},
		{"before the cut", daily(1, "5 8 9"), Selection{Cumulative: totals, Since: "2020-03-02"}, "03-02 03-03; n 3 1", ""},
		{"no such total", daily(1, "5 8"), Selection{Cumulative: []string{"m"}}, "usage: <cumulative m>", ""},
		{"whole weeks", daily(7, "9"+ones+"9"), weekly, "03-14; n 7", "not a whole week"},
		{"broken weeks", daily(1, ones+"1 _ 1 1 1 1 1 1 NA 1 1 1 1 1 1 <5 1 1 1 1 1"), weekly, "03-07 03-14 03-21 03-28; n 7 NaN NaN ~", "missing part"},
		{"weeks of a total", daily(6, "1 2 3 NA _ 6 7 8 12"), Selection{Weekly: true, Cumulative: totals}, "03-14; n 10", "not a whole week"},
		{"weeks already", "date,n|2020-03-07,1|2020-03-14,2", weekly, "03-07 03-14; n 1 2", ""},
		{"other weeks", "date,n|2020-03-08,1|2020-03-15,2", weekly, "error: Sunday", ""},
	})
	s, err := read("day,n|1,5|2,NA|3,9|6,10", Selection{Cumulative: totals})
	must(t, err)
	if got := fmt.Sprint(s.Column(" N ").Values, s.Column("n").From); got != "[NaN NaN 4 1] [NaN NaN 1 3]" {
		t.Errorf("the counts and their starts are %s", got)
	}
}
