package dates

import (
	"testing"
	"time"

	"github.com/kermack/kermack/internal/io/data"
)

// The standard library numbers ISO weeks. An MMWR week, like an ISO one, belongs to the year of its fourth day.
func TestWeekSystemDay(t *testing.T) {
	for day := 16000.0; day < 21000; day++ {
		date := data.Date(day)
		year, number := date.ISOWeek()
		w := Week{Year: year, Number: number, Day: (int(date.Weekday())+6)%7 + 1}
		if got, ok := ISO.Day(w); !ok || got != day {
			t.Fatalf("ISO %+v gives %g, %v; want %g", w, got, ok, day)
		}
		if date.Weekday() != time.Wednesday {
			continue
		}
		w = Week{Year: date.Year(), Number: (date.YearDay()-1)/7 + 1}
		if got, ok := MMWR.Day(w); !ok || got != day+3 {
			t.Fatalf("MMWR %+v gives %g, %v; want %g", w, got, ok, day+3)
		}
	}
	if _, ok := ISO.Day(Week{Year: 2021, Number: 53}); ok {
		t.Error("2021 has an ISO week 53")
	}
}

func TestParseWeek(t *testing.T) {
	for text, want := range map[string]Week{
		"2020-W10-3":   {Year: 2020, Number: 10, Day: 3, Marked: true},
		"week 10 2020": {Year: 2020, Number: 10, Marked: true},
		"202010":       {Year: 2020, Number: 10},
	} {
		if got, ok := ParseWeek(text); !ok || got != want {
			t.Errorf("%q gives %+v, %v", text, got, ok)
		}
	}
}
