// Package present turns models and runs into what people and programs read:
// the rows of tables, summaries in words, figures, diagrams and equations.
package present

import (
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/system"
)

// Layout arranges the runs of a job as rows: wide, with a column for each cell,
// or long, with a row for each.
type Layout struct {
	Columns []table.Column
	Rows    int

	timed    bool
	numbered bool           // it has a column for the run or the statistic
	width    int            // the number of cells shown
	keys     int            // the number of columns before them
	long     [][]table.Cell // the name and labels of each cell
	row      []table.Cell
}

// Form is how a table shows its runs.
type Form struct {
	Long       bool
	Summarised bool // a row for each statistic of the runs at a point, not for each run
}

// Trajectories lays out the first so many of a prepared job's series.
func Trajectories(job *batch.Job, series int, form Form) *Layout {
	l := newLayout(job, form, true)
	l.Rows *= len(job.Plans[0].Times)
	l.Columns = append(l.Columns, table.Column{Name: "time"})
	if job.Model.Time.Epoch != nil {
		l.Columns = append(l.Columns, table.Column{Name: "date", Kind: table.Date})
	}
	return l.show(job.Model, job.Plans[0].Row[:series], form.Long)
}

// Measures lays out the first so many of a prepared job's measures.
func Measures(job *batch.Job, measures int, form Form) *Layout {
	return newLayout(job, form, false).show(job.Model, job.Plans[0].Results[:measures], form.Long)
}

func newLayout(job *batch.Job, form Form, timed bool) *Layout {
	l := &Layout{Columns: []table.Column{{Name: "scenario", Kind: table.Text}}, Rows: job.Len(), timed: timed}
	for _, f := range job.Design.Factors {
		l.Columns = append(l.Columns, table.Column{Name: f.Name})
	}
	l.numbered = job.Runs > 0
	if form.Summarised {
		l.Columns, l.Rows = append(l.Columns, table.Column{Name: "stat", Kind: table.Text}), job.NumPoints()*len(batch.Stats)
	} else if l.numbered {
		l.Columns = append(l.Columns, table.Column{Name: "run", Kind: table.Integer})
	}
	return l
}

func (l *Layout) show(m *model.Model, quantities system.Quantities, long bool) *Layout {
	l.keys, l.width = len(l.Columns), quantities.Size()
	if long {
		l.lengthen(m, quantities)
	} else {
		for _, name := range quantities.Names() {
			l.Columns = append(l.Columns, table.Column{Name: name})
		}
	}
	// A model may have a state called time. The later column gives way, as in R and pandas.
	taken := map[string]bool{}
	for i, column := range l.Columns {
		for n := 1; taken[l.Columns[i].Name]; n++ {
			l.Columns[i].Name = fmt.Sprintf("%s.%d", column.Name, n)
		}
		taken[l.Columns[i].Name] = true
	}
	l.row = make([]table.Cell, len(l.Columns))
	return l
}

func (l *Layout) lengthen(m *model.Model, quantities system.Quantities) {
	var axes []model.Axis
	l.Columns = append(l.Columns, table.Column{Name: "variable", Kind: table.Text})
	for _, g := range m.Groups {
		for _, axis := range []model.Axis{{Group: g}, {Group: g, Column: true}} {
			if slices.ContainsFunc(quantities, func(q system.Quantity) bool { return slices.Contains(q.Shape, axis) }) {
				axes, l.Columns = append(axes, axis), append(l.Columns, table.Column{Name: g.Name, Kind: table.Text})
			}
		}
	}
	l.Columns, l.Rows = append(l.Columns, table.Column{Name: "value"}), l.Rows*l.width
	for _, q := range quantities {
		for cell := range q.Node.Size {
			key := make([]table.Cell, 1+len(axes))
			key[0].Text = q.Name
			for i, label := range q.Shape.Labels(cell) {
				key[1+slices.Index(axes, q.Shape[i])].Text = label
			}
			l.long = append(l.long, key)
		}
	}
}

// Write writes the rows of a run. One that failed has its rows, with no values in them.
func (l *Layout) Write(emit func([]table.Cell) error, run batch.Run) error {
	l.row[0].Text = run.Request.Scenario.Name
	for i, value := range run.Point {
		l.row[1+i].Number = value
	}
	at := 1 + len(run.Point)
	if l.numbered {
		l.row[at] = table.Cell{Number: float64(run.Number), Text: run.Stat}
		at++
	}
	if !l.timed {
		return l.write(emit, run.Measures)
	}
	stride := len(run.Rows) / max(len(run.Times), 1)
	for i, t := range run.Times {
		l.row[at].Number = t
		if at+1 < l.keys {
			l.row[at+1].Text = run.Time.Date(t)
		}
		if err := l.write(emit, run.Rows[i*stride:][:stride]); err != nil {
			return err
		}
	}
	return nil
}

func (l *Layout) write(emit func([]table.Cell) error, values []float64) error {
	for cell := range l.width {
		value := math.NaN()
		if len(values) > 0 {
			value = values[cell]
		}
		if l.long == nil {
			l.row[l.keys+cell].Number = value
			continue
		}
		copy(l.row[l.keys:], l.long[cell])
		l.row[len(l.row)-1].Number = value
		if err := emit(l.row); err != nil {
			return err
		}
	}
	if l.long == nil {
		return emit(l.row)
	}
	return nil
}
