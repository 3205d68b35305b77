package present

import (
	"fmt"
	"math"
	"strings"

	"github.com/kermack/kermack/internal/batch"
	"github.com/kermack/kermack/internal/model"
	"github.com/kermack/kermack/internal/table"
)

// Tally sums up the measures of a sweep for people, in memory that does not grow with it.
type Tally struct {
	job      *batch.Job
	measures []*model.Symbol
	cells    map[*model.Scenario][]spread
	rows     [][]string // every run, if they are few
	rising   bool
}

// A spread is the range and moments of one cell of a measure (Welford 1962).
type spread struct{ n, mean, squares, least, greatest float64 }

func (s *spread) add(x float64) {
	if s.n++; s.n == 1 {
		s.least, s.greatest = x, x
	}
	delta := x - s.mean
	s.mean += delta / s.n
	s.squares += delta * (x - s.mean)
	s.least, s.greatest = min(s.least, x), max(s.greatest, x)
}

// NewTally starts a tally of the first so many measures of a prepared job.
func NewTally(job *batch.Job, measures int) *Tally {
	t := &Tally{job: job, measures: job.Measures[:measures], cells: map[*model.Scenario][]spread{}}
	for _, s := range job.Scenarios {
		t.cells[s] = make([]spread, job.Plans[0].Results[:measures].Size())
	}
	if job.Len() <= mostLines {
		t.rows = [][]string{nil}
		for _, c := range Measures(job, measures, false).Columns {
			t.rows[0] = append(t.rows[0], c.Name)
		}
	}
	return t
}

// Add counts a run.
func (t *Tally) Add(run batch.Run) {
	if t.rows != nil {
		t.addRow(run)
	} else if run.Err == nil {
		cells := t.cells[run.Scenario]
		for i := range cells {
			if x := run.Measures[i]; !math.IsNaN(x) {
				cells[i].add(x)
			}
		}
	}
}

func (t *Tally) addRow(run batch.Run) {
	row := []string{run.Scenario.Name}
	for _, value := range run.Point {
		row = append(row, table.Round(value))
	}
	cell := 0
	for k, measure := range t.measures {
		for range measure.Shape.Size() {
			text := "failed"
			if run.Err == nil {
				if text = measured(t.job.Model, measure, run.Measures[cell]); run.Rising[k] {
					text, t.rising = "*"+text, true
				}
			}
			row, cell = append(row, text), cell+1
		}
	}
	t.rows = append(t.rows, row)
}

// Text lists the runs if they are few, and otherwise the spread of each measure.
func (t *Tally) Text() string {
	var text strings.Builder
	text.WriteString(heading(t.job.Model))
	if t.rows != nil {
		text.WriteString(table.Align(t.rows, 1))
		if t.rising {
			text.WriteString("\n" + stillRising)
		}
		return text.String()
	}
	runs := float64(t.job.Design.Len())
	rows := [][]string{{"scenario", "measure", "least", "mean", "greatest", "sd", "runs"}}
	names := t.job.Plans[0].Results.Names()
	for _, scenario := range t.job.Scenarios {
		for i, s := range t.cells[scenario] {
			row := []string{scenario.Name, names[i]}
			for _, x := range []float64{s.least, s.mean, s.greatest, math.Sqrt(s.squares / (s.n - 1))} {
				if s.n == 0 {
					x = math.NaN()
				}
				row = append(row, table.Round(x))
			}
			rows = append(rows, append(row, table.Round(s.n)))
		}
	}
	text.WriteString(table.Align(rows, 2))
	fmt.Fprintf(&text, "\nover those of %s runs that gave a value; --format csv or --out FILE gives each\n", table.Round(runs))
	return text.String()
}
