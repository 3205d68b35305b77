// Package score judges quantile forecasts, in the hubverse's layout, against what came to pass.
package score

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/io/data/series"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// File is a file's bytes, and its name for messages.
type File struct {
	Name string
	Raw  []byte
}

// Options says which forecasts to score, and how to read the truth.
type Options struct {
	Location, Target string // "" for all
	Truth            series.Selection
}

// Evaluation is forecasts, each with its truth if it has one.
type Evaluation struct {
	Headings  []string // of the tasks
	Forecasts []*Forecast
	Notes     note.List
	truths    truths
}

// Evaluate matches forecasts with truths. It fails if none has one.
func Evaluate(forecast, truth File, o Options) (*Evaluation, error) {
	e := &Evaluation{}
	err := e.readForecasts(forecast, o.Truth.Dates)
	if err == nil {
		err = e.keep(Location, o.Location)
	}
	if err == nil {
		err = e.keep(Target, o.Target)
	}
	if err == nil {
		err = e.readTruths(truth, o.Truth)
	}
	if err == nil {
		err = e.match(truth)
	}
	if err != nil {
		return nil, err
	}
	e.notePeriods(truth)
	e.noteMeans()
	return e, nil
}

func (e *Evaluation) notef(format string, args ...any) {
	e.Notes.Add(note.Infof(note.Other, format, args...))
}

// keep leaves the forecasts that have a label under a heading, or all if the label is empty.
func (e *Evaluation) keep(heading, label string) error {
	if label == "" {
		return nil
	}
	labels := labelsOf(e.Forecasts, heading)
	e.Forecasts = slices.DeleteFunc(e.Forecasts, func(f *Forecast) bool { return series.Key(f.Task[heading]) != series.Key(label) })
	if len(e.Forecasts) == 0 {
		return fmt.Errorf("--%s %s: the forecasts have only %s", heading, label, quoted(labels))
	}
	return nil
}

func (e *Evaluation) match(truth File) error {
	var unmatched []*Forecast
	negative := 0
	for _, f := range e.Forecasts {
		x, ok := e.Observed(f.Task)[f.Date]
		if !ok {
			unmatched = append(unmatched, f)
			continue
		}
		f.Truth = x
		if x < 0 {
			negative++
		}
	}
	if negative > 0 {
		e.notef("forecasts that are scored against a negative truth, as from a correction: %d", negative)
	}
	if unmatched == nil {
		return nil
	}
	first := unmatched[0]
	example := e.describe(first.Task, first.Date)
	if len(unmatched) < len(e.Forecasts) {
		e.notef("forecasts with no truth are left out: %d of %d, the first being %s", len(unmatched), len(e.Forecasts), example)
		return nil
	}
	dates := slices.Sorted(maps.Keys(e.Observed(first.Task)))
	if dates == nil {
		return fmt.Errorf("no forecast has a truth: the first is of %s, and %s has no value with those labels on any date", example, truth.Name)
	}
	return fmt.Errorf("no forecast has a truth: the first is of %s, and the values of %s run from %s to %s; if it dates a week by its first day, add --dated start",
		example, truth.Name, dateText(dates[0]), dateText(dates[len(dates)-1]))
}

// Unscored is the number of forecasts with no truth.
func (e *Evaluation) Unscored() int { return len(e.Forecasts) - len(e.scored()) }

// Dated leaves out the forecasts of no date, such as those of a season's peak.
func (e *Evaluation) Dated() []*Forecast {
	return slices.DeleteFunc(slices.Clone(e.Forecasts), func(f *Forecast) bool { return math.IsNaN(f.Date) })
}

func (e *Evaluation) scored() []*Forecast {
	return slices.DeleteFunc(slices.Clone(e.Forecasts), func(f *Forecast) bool { return math.IsNaN(f.Truth) })
}

// GroupBy gathers the forecasts that agree under the headings, in the order of the file.
func GroupBy(forecasts []*Forecast, headings ...string) (groups [][]*Forecast) {
	index := map[string]int{}
	for _, f := range forecasts {
		key := f.Task.Key(headings...)
		if _, seen := index[key]; !seen {
			index[key], groups = len(groups), append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], f)
	}
	return groups
}

func labelsOf(forecasts []*Forecast, heading string) (labels []string) {
	for _, group := range GroupBy(forecasts, heading) {
		labels = append(labels, group[0].Task[heading])
	}
	return labels
}

func quoted(labels []string) string {
	texts := make([]string, len(labels))
	for i, label := range labels {
		texts[i] = strconv.Quote(label)
	}
	return spell.List(texts)
}

// words names a task in a message: target "cases", location "06".
func (t Task) words(headings ...string) string {
	var parts []string
	for _, heading := range headings {
		if t[heading] != "" {
			parts = append(parts, fmt.Sprintf("%s %q", heading, t[heading]))
		}
	}
	return strings.Join(parts, ", ")
}

func (e *Evaluation) describe(task Task, date float64) string {
	return strings.TrimPrefix(task.words(e.truths.headings...)+" on "+dateText(date), " on ")
}
