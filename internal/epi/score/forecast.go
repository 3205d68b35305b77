package score

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/io/data/series"
	"github.com/kermack/kermack/internal/text/note"
)

// The headings of the hubverse layout.
const (
	Location = "location"
	Target   = "target"
	Horizon  = "horizon"
	Scenario = "scenario_id"
	Model    = "model_id"

	referenceDate = "reference_date"
	endDate       = "target_end_date"
	outputType    = "output_type"
	outputID      = "output_type_id"
	valueHeading  = "value"
)

// A Task says what is forecast: the label under each heading.
type Task map[string]string

// Key is the same for two tasks that agree under the headings, however they spell it.
func (t Task) Key(headings ...string) string {
	var key strings.Builder
	for _, heading := range headings {
		key.WriteString(series.Key(t[heading]) + "\x00")
	}
	return key.String()
}

// Forecast is the quantiles given for one task.
type Forecast struct {
	Task      Task
	Date      float64 // the target's end, in days since 1970-01-01; NaN if it has none
	Truth     float64 // NaN if there is none
	quantiles []quantile
}

type quantile struct {
	level, value float64
	line         int // in the file
}

// At gives the quantile of a level, or NaN if the forecast has none.
func (f *Forecast) At(level float64) float64 {
	for _, q := range f.quantiles {
		if sameLevel(q.level, level) {
			return q.value
		}
	}
	return math.NaN()
}

// sameLevel allows for levels that were computed, such as 0.15000000000000002.
func sameLevel(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

// readForecasts gathers the quantiles of a hubverse file by task and date. dates is Selection.Dates.
func (e *Evaluation) readForecasts(file File, dates string) error {
	all, err := readHubTable(file, dates)
	if err != nil {
		return err
	}
	t, err := rowsOfType(all, "quantile")
	if err != nil {
		return err
	}
	if t.Len() == 0 {
		return file.errorf(0, "no row has the output_type quantile, and only quantiles are scored")
	}
	ends, errEnds := t.Dates(endDate)
	levels, errLevels := t.Numbers(outputID)
	values, errValues := t.Numbers(valueHeading)
	e.Headings = taskHeadings(t)
	tasks, errTasks := tasksOf(t, e.Headings)
	if err := cmp.Or(errEnds, errLevels, errValues, errTasks); err != nil {
		return err
	}
	e.Notes = append(e.Notes, t.Notes()...)
	if t.Len() < all.Len() {
		n := note.Infof(note.LeftOut, "rows that are not quantiles are ignored: %d of %d", all.Len()-t.Len(), all.Len())
		e.Notes.Add(n.At(note.Place{File: file.Name}))
	}
	type forecastKey struct{ task, date string } // the date is text, since NaN equals no key
	byKey := map[forecastKey]*Forecast{}
	for i, task := range tasks {
		key := forecastKey{task.Key(e.Headings...), formatDate(ends[i])}
		if byKey[key] == nil {
			byKey[key] = &Forecast{Task: task, Date: ends[i], Truth: math.NaN()}
			e.Forecasts = append(e.Forecasts, byKey[key])
		}
		byKey[key].quantiles = append(byKey[key].quantiles, quantile{level: levels[i], value: values[i], line: t.Line(i)})
	}
	for _, f := range e.Forecasts {
		if err := f.sortQuantiles(file); err != nil {
			return err
		}
	}
	return nil
}

// readHubTable takes the decimal mark from the levels of the quantiles, so that a value such as 12.345 beside 987 is not read as 12345.
func readHubTable(file File, dates string) (*series.Table, error) {
	t, err := series.ReadTable(file.Name, file.Raw, series.Selection{Dates: dates, Decimal: "point"})
	if err != nil {
		return nil, err
	}
	for _, heading := range [...]string{outputType, outputID, endDate, valueHeading} {
		if !t.Has(heading) {
			return nil, file.errorf(0, "there is no column %s, so this is no hubverse forecast", heading).
				Hintf("name the forecast first, and then the truth")
		}
	}
	levels, err := t.Texts(outputID)
	if slices.ContainsFunc(levels, func(level string) bool { return strings.HasPrefix(level, "0,") }) {
		return series.ReadTable(file.Name, file.Raw, series.Selection{Dates: dates, Decimal: "comma"})
	}
	return t, err
}

// rowsOfType keeps the rows whose output_type is one of types.
func rowsOfType(t *series.Table, types ...string) (*series.Table, error) {
	texts, err := t.Texts(outputType)
	if err != nil {
		return nil, err
	}
	return t.Filter(func(i int) bool { return slices.Contains(types, series.Key(texts[i])) }), nil
}

// taskHeadings lists the columns that tell forecasts apart, beside their date. A hub may add
// its own, such as age_group. One that differs in every row only numbers the rows.
func taskHeadings(t *series.Table) (headings []string) {
	for _, heading := range t.Headings() {
		heading = series.Key(heading)
		labels, _ := t.Texts(heading) // tasksOf reports any error
		numbersRows := t.Len() > 1 && len(slices.Compact(slices.Sorted(slices.Values(labels)))) == t.Len()
		isStandard := slices.Contains([]string{Location, Target, Horizon, Scenario, Model, referenceDate}, heading)
		isOutput := slices.Contains([]string{endDate, outputType, outputID, valueHeading}, heading)
		if isStandard || heading != "" && !isOutput && !numbersRows {
			headings = append(headings, heading)
		}
	}
	return headings
}

// tasksOf gives the task of each row.
func tasksOf(t *series.Table, headings []string) ([]Task, error) {
	tasks := make([]Task, t.Len())
	for i := range tasks {
		tasks[i] = Task{}
	}
	for _, heading := range headings {
		labels, err := t.Texts(heading)
		if err != nil {
			return nil, err
		}
		for i, label := range labels {
			tasks[i][heading] = label
		}
	}
	return tasks, nil
}

// sortQuantiles sorts the quantiles by level, and refuses those that describe no distribution.
func (f *Forecast) sortQuantiles(file File) error {
	slices.SortStableFunc(f.quantiles, func(a, b quantile) int { return cmp.Compare(a.level, b.level) })
	for i, q := range f.quantiles {
		before := f.quantiles[max(i-1, 0)]
		switch {
		case !(q.level >= 0 && q.level <= 1):
			return file.errorf(q.line, "the output_type_id of a quantile is its level, from 0 to 1")
		case math.IsNaN(q.value):
			return file.errorf(q.line, "the quantile %g has no value", q.level)
		case i > 0 && sameLevel(q.level, before.level):
			return file.errorf(q.line, "the quantile %g is repeated from line %d", q.level, before.line).
				Hintf("keep one, or tell the forecasts apart by a column such as model_id")
		case q.value < before.value:
			return file.errorf(q.line, "the quantiles cross: that of %g is %g, below the %g of %g on line %d",
				q.level, q.value, before.value, before.level, before.line)
		}
	}
	return nil
}
