package present

import (
	"fmt"
	"math"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/human"
)

// Tally sums up the measures of a sweep for people, in memory that does not grow with it.
type Tally struct {
	job      *batch.Job
	measures []*model.Symbol
	cells    map[*model.Scenario][]batch.Moments
	rows     [][]string // every run, if they are few
	rising   bool
	means    bool // it is given the mean of the runs at each point
}

// NewTally starts a tally of the first so many measures of a prepared job.
func NewTally(job *batch.Job, measures int, summarised bool) *Tally {
	t := &Tally{job: job, measures: job.Measures[:measures], cells: map[*model.Scenario][]batch.Moments{}}
	for _, s := range job.Scenarios {
		t.cells[s] = make([]batch.Moments, job.Plans[0].Results[:measures].Size())
	}
	t.means = summarised
	if summarised && job.NumPoints() <= mostLines || job.Runs == 0 && job.Len() <= mostLines {
		t.rows = [][]string{nil}
		for _, c := range Measures(job, measures, Form{}).Columns {
			if c.Kind != table.Integer {
				t.rows[0] = append(t.rows[0], c.Name)
			}
		}
	}
	return t
}

// Add counts a run.
func (t *Tally) Add(run batch.Run) {
	if t.rows != nil {
		t.addRow(run)
	} else if run.Err == nil {
		cells := t.cells[run.Request.Scenario]
		for i := range cells {
			cells[i].Add(run.Measures[i])
		}
	}
}

func (t *Tally) addRow(run batch.Run) {
	row := []string{run.Request.Scenario.Name}
	for _, value := range run.Point {
		row = append(row, human.Round(value))
	}
	cell := 0
	for k, measure := range t.measures {
		for range measure.Shape.Size() {
			text := "failed"
			if run.Err == nil {
				text = measured(t.job.Model, measure, run.Measures[cell])
				if run.Rising[k] {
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
	if t.means {
		fmt.Fprintf(&text, "the mean of %s runs at each point\n\n", human.Round(float64(t.job.Runs)))
	}
	if t.rows != nil {
		text.WriteString(table.Align(t.rows, 1))
		if t.rising {
			text.WriteString("\n" + stillRising)
		}
		return text.String()
	}
	rows := [][]string{{"scenario", "measure", "least", "mean", "greatest", "sd", "values"}}
	names := t.job.Plans[0].Results.Names()
	for _, scenario := range t.job.Scenarios {
		for i, s := range t.cells[scenario] {
			row := []string{scenario.Name, names[i]}
			for _, x := range []float64{s.Min, s.Mean(), s.Max, s.SD()} {
				if s.N == 0 {
					x = math.NaN()
				}
				row = append(row, human.Round(x))
			}
			rows = append(rows, append(row, human.Round(s.N)))
		}
	}
	text.WriteString(table.Align(rows, 2))
	text.WriteString("\n--format csv or --out FILE gives them all\n")
	return text.String()
}
