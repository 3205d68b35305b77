package dates

import (
	"testing"
	"time"
)

func TestParseMonth(t *testing.T) {
	for _, text := range []string{"2020-03", "3/2020", "2020M03", "202003", "marzo 2020"} {
		if year, month, ok := ParseMonth(text); !ok || year != 2020 || month != 3 {
			t.Errorf("%q gives %d, %d, %v", text, year, month, ok)
		}
	}
	if MonthNumber("jui") != 0 {
		t.Error("jui starts both juin and juillet, but names a month")
	}
}

func TestMonthsApart(t *testing.T) {
	ends := []float64{EndOfMonth(2020, time.February), EndOfMonth(2020, time.May), EndOfMonth(2020, time.November)}
	if got := MonthsApart(ends); got != 3 {
		t.Errorf("quarters are %d months apart", got)
	}
	if got := MonthsApart([]float64{0, 30, 60}); got != 0 {
		t.Errorf("steps of 30 days are %d months", got)
	}
}
