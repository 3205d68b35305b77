package score

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/io/data/series"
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
	value         = "value"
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
	line         int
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

// readForecasts gathers the quantiles of a hubverse file by task.
func (e *Evaluation) readForecasts(file File, dates string) error {
	all, err := hubTable(file, dates)
	if err != nil {
		return err
	}
	t, err := rowsOfType(all, "quantile")
	if err != nil {
		return err
	}
	if t.Len() == 0 {
		return fmt.Errorf("%s: no row has the output_type quantile, and only quantiles are scored", file.Name)
	}
	ends, errEnds := t.Dates(endDate)
	levels, errLevels := t.Numbers(outputID)
	values, errValues := t.Numbers(value)
	e.Headings = taskHeadings(t)
	tasks, errTasks := tasksOf(t, e.Headings)
	if err := cmp.Or(errEnds, errLevels, errValues, errTasks); err != nil {
		return err
	}
	e.Notes = append(e.Notes, t.Notes()...)
	if t.Len() < all.Len() {
		e.notef("%s: rows that are not quantiles are ignored: %d of %d", file.Name, all.Len()-t.Len(), all.Len())
	}
	byTask := map[place]*Forecast{}
	for i, task := range tasks {
		at := place{task.Key(e.Headings...), dateText(ends[i])}
		if byTask[at] == nil {
			byTask[at] = &Forecast{Task: task, Date: ends[i], Truth: math.NaN()}
			e.Forecasts = append(e.Forecasts, byTask[at])
		}
		byTask[at].quantiles = append(byTask[at].quantiles, quantile{levels[i], values[i], t.Line(i)})
	}
	for _, f := range e.Forecasts {
		if err := f.order(); err != nil {
			return fmt.Errorf("%s:%w", file.Name, err)
		}
	}
	return nil
}

// hubTable takes the decimal mark from the levels, so that a value such as 12.345 beside 987 never passes for thousands.
func hubTable(file File, dates string) (*series.Table, error) {
	t, err := series.ReadTable(file.Name, file.Raw, series.Selection{Dates: dates, Decimal: "point"})
	if err != nil {
		return nil, err
	}
	for _, heading := range [...]string{outputType, outputID, endDate, value} {
		if !t.Has(heading) {
			return nil, fmt.Errorf("%s: there is no column %s, so this is no hubverse forecast; name the forecast first, and then the truth", file.Name, heading)
		}
	}
	levels, err := t.Texts(outputID)
	if slices.ContainsFunc(levels, func(level string) bool { return strings.HasPrefix(level, "0,") }) {
		return series.ReadTable(file.Name, file.Raw, series.Selection{Dates: dates, Decimal: "comma"})
	}
	return t, err
}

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
		labels, _ := t.Texts(heading) // a fault shows when they are read
		numbersRows := t.Len() > 1 && len(slices.Compact(slices.Sorted(slices.Values(labels)))) == t.Len()
		if slices.Contains([]string{Location, Target, Horizon, Scenario, Model, referenceDate}, heading) ||
			!numbersRows && !slices.Contains([]string{"", endDate, outputType, outputID, value}, heading) {
			headings = append(headings, heading)
		}
	}
	return headings
}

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

// order sorts the quantiles, and refuses what is no distribution. An error starts with its line.
func (f *Forecast) order() error {
	slices.SortStableFunc(f.quantiles, func(a, b quantile) int { return cmp.Compare(a.level, b.level) })
	for i, q := range f.quantiles {
		switch before := f.quantiles[max(i-1, 0)]; {
		case !(q.level >= 0 && q.level <= 1):
			return fmt.Errorf("%d: the output_type_id of a quantile is its level, from 0 to 1", q.line)
		case math.IsNaN(q.value):
			return fmt.Errorf("%d: the quantile %g has no value", q.line, q.level)
		case i > 0 && sameLevel(q.level, before.level):
			return fmt.Errorf("%d: the quantile %g is repeated from line %d; keep one, or tell the forecasts apart by a column such as model_id", q.line, q.level, before.line)
		case q.value < before.value:
			return fmt.Errorf("%d: the quantiles cross: that of %g is %g, below the %g of %g on line %d", q.line, q.level, q.value, before.value, before.level, before.line)
		}
	}
	return nil
}
