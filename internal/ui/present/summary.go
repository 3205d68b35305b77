package present

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/text/human"
)

// mostLines is how long a table for people may get.
const mostLines = 60

// MeasuresText shows each measure, with a column for each scenario.
func MeasuresText(runs []batch.Run) string { return heading(runs[0].Model) + measuresTable(runs) }

func measuresTable(runs []batch.Run) string {
	m := runs[0].Model
	columns := [][]string{append([]string{""}, runs[0].Results.Names()...)}
	footnote := ""
	for _, run := range runs {
		cells := []string{run.Request.Scenario.Name}
		for k, measure := range run.Request.Measures {
			for range measure.Shape.Size() {
				text := measured(m, measure, run.Measures[len(cells)-1])
				if run.Rising[k] {
					text, footnote = "*"+text, "\n"+stillRising
				}
				cells = append(cells, text)
			}
		}
		columns = append(columns, cells)
	}
	return table.Align(transposed(columns), 1) + footnote
}

// StatesText shows where each state starts, peaks and ends, for a model with no
// measures. The runs' series must begin with the states.
func StatesText(runs []batch.Run) string {
	m := runs[0].Model
	rows := [][]string{{"scenario", "state", "start", "peak", "peak time", "end"}}
	for _, run := range runs {
		cell := 0
		for _, state := range m.States {
			people := make([]float64, len(run.Times))
			for range state.Shape.Size() {
				floats.Add(people, run.Column(cell))
				cell++
			}
			last, top := len(people)-1, floats.MaxIdx(people)
			peak, when := "", ""
			if people[top] > max(people[0], people[last])*(1+1e-6) {
				peak, when = human.Round(people[top]), moment(m.Time, run.Times[top])
			} else if people[last] > people[last-1]*(1+1e-4) {
				when = "still rising"
			}
			rows = append(rows, []string{run.Request.Scenario.Name, state.Name, human.Round(people[0]), peak, when, human.Round(people[last])})
		}
	}
	left := 2
	if len(runs) == 1 {
		rows, left = transposed(transposed(rows)[1:]), 1
	}
	span := runs[0].Time
	return heading(m) + table.Align(rows, left) + fmt.Sprintf("\nfrom time %s to %s\n", moment(span, span.Start), moment(span, span.End))
}

// TextTable gathers rows, rounded for people. It keeps only the first of a long table.
type TextTable struct {
	layout *Layout
	rows   [][]string
	full   bool
}

// NewTextTable starts a table.
func NewTextTable(layout *Layout) *TextTable {
	t := &TextTable{layout: layout, rows: [][]string{nil}}
	for _, c := range layout.Columns {
		t.rows[0] = append(t.rows[0], c.Name)
	}
	return t
}

// Add adds the rows of a run, while there is room.
func (t *TextTable) Add(run batch.Run) {
	if !t.full {
		_ = t.layout.Write(t.addRow, run) // addRow cannot fail
	}
}

func (t *TextTable) addRow(row []table.Cell) error {
	t.full = len(t.rows) > mostLines
	if t.full {
		return nil
	}
	texts := make([]string, len(row))
	for i, cell := range row {
		if kind := t.layout.Columns[i].Kind; kind == table.Number || kind == table.Integer {
			texts[i] = human.Round(cell.Number)
		} else {
			texts[i] = cell.Text
		}
	}
	t.rows = append(t.rows, texts)
	return nil
}

// Text lays the table out under the model's title: on its side, if it is wider than long.
func (t *TextTable) Text(job *batch.Job) string {
	var text strings.Builder
	rows := t.rows
	if len(rows[0]) > max(12, len(rows)) {
		rows = transposed(rows)
	}
	text.WriteString(heading(job.Model) + table.Align(rows, 1))
	if t.full {
		text.WriteString("… and more rows: --format csv or --out FILE gives them all\n")
	}
	return text.String()
}
