package score

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/io/data/series"
)

// A place is a task's key and a date.
type place struct{ key, date string }

const secondsInDay = 24 * 60 * 60

func dateText(day float64) string {
	if math.IsNaN(day) {
		return "no date"
	}
	return time.Unix(int64(day)*secondsInDay, 0).UTC().Format(time.DateOnly)
}

// truths is what came to pass.
type truths struct {
	headings []string                       // by which a task is matched
	values   map[string]map[float64]float64 // by a task's key, then by date
}

// Observed gives what came to pass for a task, by date.
func (e *Evaluation) Observed(task Task) map[float64]float64 {
	return e.truths.values[task.Key(e.truths.headings...)]
}

// expect makes room for the truth of each task. Under a heading that the truth lacks, the forecasts must all be of one thing.
func (e *Evaluation) expect(file File, has func(heading string) bool) error {
	e.truths = truths{values: map[string]map[float64]float64{}}
	dated := e.Dated()
	for _, heading := range e.Subject() {
		switch labels := labelsOf(dated, heading); {
		case has(heading):
			e.truths.headings = append(e.truths.headings, heading)
		case len(labels) <= 1:
		case heading == Location || heading == Target:
			return fmt.Errorf("the forecasts differ in %s (%s), but %s, as it is read, does not: pick one with --%[1]s", heading, quoted(labels), file.Name)
		default:
			e.notef("the forecasts differ in %s (%s), but %s does not, so all meet the same truth", heading, quoted(labels), file.Name)
		}
	}
	for _, f := range e.Forecasts {
		e.truths.values[f.Task.Key(e.truths.headings...)] = map[float64]float64{}
	}
	return nil
}

// Subject lists the headings that say what is forecast, rather than when or by whom.
func (e *Evaluation) Subject() []string {
	return slices.DeleteFunc(slices.Clone(e.Headings), func(heading string) bool {
		return slices.Contains([]string{Horizon, Scenario, Model, referenceDate, "origin_date", "forecast_date"}, heading)
	})
}

// readTruths takes a file with the hubverse's headings as a table, unless the flags ask for more than a choice of rows.
func (e *Evaluation) readTruths(file File, s series.Selection) error {
	if len(s.Columns)+len(s.Cumulative) > 0 || s.Time+s.Since+s.Until+s.Dated+s.Split != "" || s.Sum || s.Count || s.Weekly {
		return e.readSeries(file, s)
	}
	t, err := series.ReadTable(file.Name, file.Raw, s)
	if err != nil {
		return e.readSeries(file, s) // which knows more layouts, and finds the same faults
	}
	dates, values := []string{endDate, "date"}, []string{"oracle_value", "observation", value}
	d, v := slices.IndexFunc(dates, t.Has), slices.IndexFunc(values, t.Has)
	switch {
	case d < 0 || v < 0:
		return e.readSeries(file, s)
	case t.Has(outputID) && values[v] == value:
		return fmt.Errorf("%s is a forecast, not the truth", file.Name)
	case t.Has(outputType): // for a pmf or cdf, an oracle has 0 or 1
		if t, err = rowsOfType(t, "quantile", "median", "mean", "sample"); err != nil {
			return err
		}
		if t.Len() == 0 {
			return fmt.Errorf("%s: no row has the output_type quantile", file.Name)
		}
	}
	return e.readTable(file, t, dates[d], values[v])
}

func (e *Evaluation) readTable(file File, t *series.Table, dateHeading, valueHeading string) error {
	if err := e.expect(file, t.Has); err != nil {
		return err
	}
	dates, errDates := t.Dates(dateHeading)
	values, errValues := t.Numbers(valueHeading)
	tasks, errTasks := tasksOf(t, e.truths.headings)
	if err := cmp.Or(errDates, errValues, errTasks); err != nil {
		return err
	}
	e.Notes = append(e.Notes, t.Notes()...)
	for i, task := range tasks {
		observed := e.Observed(task)
		if observed == nil || math.IsNaN(dates[i]+values[i]) {
			continue
		}
		if other, seen := observed[dates[i]]; seen && other != values[i] {
			return fmt.Errorf("%s:%d: the truths for %s disagree: %g here and %g above; keep one with --where, as for one as_of",
				file.Name, t.Line(i), e.describe(task, dates[i]), values[i], other)
		}
		observed[dates[i]] = values[i]
	}
	return nil
}

// readSeries takes an agency's file, which is of one location. A target has the column of its name, or else the only one.
func (e *Evaluation) readSeries(file File, selection series.Selection) error {
	targets := labelsOf(e.Forecasts, Target)
	selection.Wanted = append([]string{value}, targets...)
	s, err := series.Read(file.Name, file.Raw, selection)
	if err != nil {
		return err
	}
	if !s.Dated {
		return fmt.Errorf("%s has day numbers, but forecasts are matched by date", file.Name)
	}
	e.Notes = append(e.Notes, s.Notes...)
	named := slices.ContainsFunc(targets, func(target string) bool { return s.Column(target) != nil })
	if err := e.expect(file, func(heading string) bool { return heading == Target && named }); err != nil {
		return err
	}
	only := s.Column(value)
	if len(s.Columns) == 1 {
		only = &s.Columns[0]
	}
	if !named && only == nil {
		return fmt.Errorf("%s: %s could each be the truth; name it with --column value=HEADER", file.Name, quoted(s.Names()))
	}
	for _, group := range GroupBy(e.Forecasts, Target) {
		task, c := group[0].Task, only
		if named {
			c = s.Column(task[Target])
		}
		if c != nil {
			e.notef("%s: took %q for the truth of %s", file.Name, c.Name, cmp.Or(task.words(Target, Location), "the forecasts"))
			for _, f := range group {
				copyColumn(e.Observed(f.Task), s, c)
			}
		}
	}
	return nil
}

// copyColumn leaves out a count that follows a gap in a running total, since it covers more than its period.
func copyColumn(observed map[float64]float64, s *data.Series, c *data.Column) {
	for i, t := range s.Times {
		if !math.IsNaN(c.Values[i]) && (c.From == nil || s.Period == 0 || t-c.From[i] == s.Period) {
			observed[t] = c.Values[i]
		}
	}
}
