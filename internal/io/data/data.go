// Package data is a time series as the rest of kermack sees it. The packages below it read files.
package data

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/kermack/kermack/internal/text/note"
)

// Series is columns of values against time.
type Series struct {
	Dated   bool
	Times   []float64 // increasing; days since 1970-01-01 if Dated, else the file's day numbers
	Period  float64   // the regular spacing, which a missing row does not change; 0 if there is none
	Columns []Column
	Notes   note.List // what was noticed, and what was done about it
}

// Column is one quantity of a Series, with an entry for each time.
type Column struct {
	Name       string
	Values     []float64 // NaN where missing or suppressed; negatives as they are
	Suppressed []bool    // nil if none
	From       []float64 // only for a running total turned into counts: the time from which each value counts; NaN with the value

	Cumulative bool    // it is, or was, a running total
	Opening    float64 // the time of its first total, which gives no count
}

// Column finds a column by its exact name, or else ignoring case and padding if that leaves one. It gives nil if there is none.
func (s *Series) Column(name string) *Column {
	if i := slices.Index(s.Names(), name); i >= 0 {
		return &s.Columns[i]
	}
	var found *Column
	for i := range s.Columns {
		if Fold(s.Columns[i].Name) != Fold(name) {
			continue
		}
		if found != nil {
			return nil
		}
		found = &s.Columns[i]
	}
	return found
}

// Names lists the names of the columns.
func (s *Series) Names() []string {
	names := make([]string, len(s.Columns))
	for i, c := range s.Columns {
		names[i] = c.Name
	}
	return names
}

// When writes a time as 2020-03-18, or as "day 12" if the series has no dates.
func (s *Series) When(t float64) string { return When(t, s.Dated) }

// When writes a time of a series that has dates, or has none.
func When(t float64, dated bool) string {
	if dated {
		return time.Unix(int64(t)*24*60*60, 0).UTC().Format(time.DateOnly)
	}
	return "day " + strconv.FormatFloat(t, 'f', -1, 64)
}

// IsSuppressed reports whether the value of row i, or a part of it, was withheld.
func (c *Column) IsSuppressed(i int) bool { return c.Suppressed != nil && c.Suppressed[i] }

// Suppress marks the value of row i as withheld.
func (c *Column) Suppress(i int) {
	if c.Suppressed == nil {
		c.Suppressed = make([]bool, len(c.Values))
	}
	c.Suppressed[i] = true
}

// IsEmpty reports whether every value is missing.
func (c *Column) IsEmpty() bool {
	return c.Suppressed == nil && !slices.ContainsFunc(c.Values, func(x float64) bool { return !math.IsNaN(x) })
}

// Keep cuts the series down to the rows from first up to end.
func (s *Series) Keep(first, end int) {
	s.Times = s.Times[first:end]
	for i := range s.Columns {
		c := &s.Columns[i]
		c.Values = c.Values[first:end]
		if c.From != nil {
			c.From = c.From[first:end]
		}
		if c.Suppressed != nil && slices.Contains(c.Suppressed[first:end], true) {
			c.Suppressed = c.Suppressed[first:end]
		} else {
			c.Suppressed = nil
		}
	}
}

// Fold removes the differences that a reader does not see or does not mind:
// case, spacing, kinds of dash and ways to encode an accent.
func Fold(text string) string {
	text = strings.Map(func(r rune) rune {
		if r == '–' || r == '—' || r == '−' || r == '‐' {
			return '-'
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(text))
	return strings.Join(strings.Fields(text), " ")
}
