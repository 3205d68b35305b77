// Package incidence estimates from counts alone, with no model: the rate of
// growth, Zhang's rates of transmission and removal, and the reproduction number.
package incidence

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// The names of the columns that the estimators look for.
const (
	Cases   = "cases"   // new in each row's period
	Active  = "active"  // ill on each row's date
	Removed = "removed" // recovered or dead so far
)

// A Count is a row's value, for the days after From up to To.
type Count struct{ From, To, Value float64 }

// Days is the length of the count's period.
func (c Count) Days() float64 { return c.To - c.From }

// column finds the first of the names that the series has, or else takes its only column for the cases.
func column(s *data.Series, n *note.List, names ...string) (*data.Column, error) {
	for _, name := range names {
		if c := s.Column(name); c != nil {
			return c, nil
		}
	}
	if len(s.Columns) > 1 || s.Column(Active) != nil || s.Column(Removed) != nil {
		return nil, fmt.Errorf("there is no column %s among %s: name the new cases with --column cases=HEADER", strings.Join(names, " or "), spell.List(s.Names()))
	}
	addf(n, "took the only column, %q, for the new cases", s.Columns[0].Name)
	return &s.Columns[0], nil
}

// countsOf gives each row its period. Where the series does not show how long that is, known is false and it is a day.
func countsOf(s *data.Series, c *data.Column) (counts []Count, known bool) {
	monthly := s.Dated && !slices.ContainsFunc(s.Times, func(t float64) bool { return dayOfMonth(t+1) != 1 }) && isMostlyMonthly(s.Times)
	for i, t := range s.Times {
		from := t - 1
		switch {
		case c.From != nil:
			from = c.From[i]
		case s.Period > 0:
			from = t - s.Period
		case monthly:
			from = t - dayOfMonth(t)
		}
		counts = append(counts, Count{from, t, c.Values[i]})
	}
	return counts, c.From != nil || s.Period > 0 || monthly
}

func dayOfMonth(t float64) float64 { return float64(time.Unix(int64(t)*24*60*60, 0).UTC().Day()) }

// isMostlyMonthly tells months from quarters and years, which end with a month too.
func isMostlyMonthly(times []float64) bool {
	return times[len(times)-1]-times[0] < 45*float64(len(times)-1)
}

func isMissing(c Count) bool { return math.IsNaN(c.Value) }

// some writes how many times there are, and the first few: "2 days (2020-03-01, 2020-03-05)".
func some(s *data.Series, noun string, times []float64) string {
	const most = 3
	var shown []string
	for _, t := range times[:min(len(times), most)] {
		shown = append(shown, s.When(t))
	}
	if len(times) > most {
		shown = append(shown, "…")
	}
	if len(times) > 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s (%s)", len(times), noun, strings.Join(shown, ", "))
}

func addf(notes *note.List, format string, args ...any) {
	notes.Add(note.Infof(note.Other, format, args...))
}
