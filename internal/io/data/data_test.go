package data

import (
	"fmt"
	"math"
	"testing"
)

// The days are Python's (date(2020, 3, 18) - date(1970, 1, 1)).days.
func TestWhen(t *testing.T) {
	for day, want := range map[float64]string{18339: "2020-03-18", -1: "1969-12-31"} {
		if got := When(day, true); got != want || Day(Date(day)) != day {
			t.Errorf("day %g is %s; want %s", day, got, want)
		}
	}
	if got := When(12.5, false); got != "day 12.5" {
		t.Errorf("got %s", got)
	}
}

func TestColumn(t *testing.T) {
	s := Series{Columns: []Column{{Name: "Cases"}, {Name: "cases"}, {Name: "Age 5–9"}}}
	for name, want := range map[string]*Column{"cases": &s.Columns[1], "CASES": nil, " age  5-9": &s.Columns[2], "deaths": nil} {
		if got := s.Column(name); got != want {
			t.Errorf("%q gives %v; want %v", name, got, want)
		}
	}
}

func TestKeep(t *testing.T) {
	s := Series{Times: []float64{1, 2, 3}, Columns: []Column{{Values: []float64{math.NaN(), 5, 6}, From: []float64{0, 1, 2}}}}
	c := &s.Columns[0]
	c.Suppress(0)
	s.Keep(1, 3)
	if got := fmt.Sprint(s.Times, c.Values, c.From); got != "[2 3] [5 6] [1 2]" || c.Suppressed != nil {
		t.Errorf("got %s, suppressed %v", got, c.Suppressed)
	}
}
