package model

import (
	"math"
	"strconv"
	"time"

	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/option"
)

const secondsPerDay = 24 * 60 * 60

// Time is the span of a run and the spacing of its rows.
type Time struct {
	Start, End, Every float64
	Epoch             *time.Time // the day on which t is 0, if the model has dates
}

// Date writes the date of t, with the time of day unless that is midnight.
// It is empty if the model has no dates, or t is not within the calendar.
func (span Time) Date(t float64) string {
	const maxDays = 1e7 // far beyond the year 9999, and far from overflow
	if span.Epoch == nil || !(math.Abs(t) < maxDays) {
		return ""
	}
	seconds := int64(math.Round(t * secondsPerDay))
	instant := time.Unix(span.Epoch.Unix()+seconds, 0).UTC()
	switch {
	case instant.Year() < 1 || instant.Year() > 9999:
		return ""
	case seconds%secondsPerDay == 0:
		return instant.Format(time.DateOnly)
	}
	return instant.Format("2006-01-02T15:04:05")
}

// Describe writes t for a message.
func (span Time) Describe(t float64) string {
	text := "time " + strconv.FormatFloat(t, 'g', 6, 64)
	if date := span.Date(math.Floor(t)); date != "" {
		text += " (" + date + ")"
	}
	return text
}

func (c *checker) time(f *syntax.File) {
	c.noTime = true
	switch {
	case f.Time == nil && f.HasErrors:
		return
	case f.Time == nil:
		panic(syntax.Errorf(f.Start, "the model does not say how long it runs").Hintf("add a line like: time 0 to 365"))
	}
	if first, ok := f.Time.Start.(*syntax.Date); ok {
		c.model.Time.Epoch = &first.Day
	}
	c.noTime = false
	for _, x := range []syntax.Expr{f.Time.Start, f.Time.End, f.Time.Every} {
		if name, ok := x.(*syntax.Name); ok {
			panic(syntax.Errorf(name.Pos, "time takes numbers or dates, not names").Hintf("to try another end, run with %v", option.To))
		}
	}
	start := c.number(f.Time.Start)
	end := c.number(f.Time.End)
	c.model.Time.Start = start
	c.model.Time.End = end
	c.model.Time.Every = 1
	if f.Time.Every != nil {
		c.model.Time.Every = c.positive(f.Time.Every)
	}
	if end <= start {
		panic(syntax.Errorf(f.Time.End.Start(), "the end must come after the start"))
	}
	if rows := (end - start) / c.model.Time.Every; rows > MaxRows {
		panic(syntax.Errorf(f.Time.Pos, "this makes %.3g rows, and the limit is %d", rows, MaxRows).
			Hintf("space them more widely with every"))
	}
}

func (c *checker) positive(x syntax.Expr) float64 {
	number := c.number(x)
	if number <= 0 {
		panic(syntax.Errorf(x.Start(), "this must be above 0"))
	}
	return number
}

// dayOf gives the time of a date: the days since the model's start.
func (c *checker) dayOf(x *syntax.Date) float64 {
	switch {
	case c.noTime:
		panic(alreadyReported{})
	case c.model.Time.Epoch == nil:
		panic(syntax.Errorf(x.Pos, "this is a date, but the model's time does not start on one").
			Hintf("give a day number, or give the model dates, as in: time 2020-03-04 to 2020-07-01"))
	}
	return float64((x.Day.Unix() - c.model.Time.Epoch.Unix()) / secondsPerDay)
}

// WithFinerRows returns the model with at least 200,000 rows, so that measures
// which look only at rows, such as peak_time, are nearly continuous.
func (m *Model) WithFinerRows() *Model {
	finer := *m
	finer.Time.Every = min(m.Time.Every, (m.Time.End-m.Time.Start)/2e5)
	return &finer
}
