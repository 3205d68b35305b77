package present

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Series shows the data read from the file of that name.
type Series struct {
	*data.Series
	Name string
}

// Header gives the columns of the series as a table: date or time, then its own.
func (s Series) Header() []table.Column {
	header := []table.Column{{Name: "time"}}
	if s.Dated {
		header[0] = table.Column{Name: "date", Kind: table.Date}
	}
	for _, name := range s.Names() {
		header = append(header, table.Column{Name: name})
	}
	return header
}

// Write writes the rows under Header.
func (s Series) Write(emit func([]table.Cell) error) error {
	row := make([]table.Cell, 1+len(s.Columns))
	for i, t := range s.Times {
		row[0].Number = t
		if s.Dated {
			row[0].Text = s.When(t)
		}
		for k, c := range s.Columns {
			row[1+k].Number = c.Values[i]
		}
		if err := emit(row); err != nil {
			return err
		}
	}
	return nil
}

// Text describes the series for people: its span, its columns, the rows at its ends, and what was noticed.
func (s Series) Text() string {
	text := s.Name + "\n" + s.span() + "\n\n" + s.summary() + "\n" + s.ends()
	if len(s.Notes) > 0 {
		text += "\nnoticed:\n"
	}
	for _, n := range s.Notes {
		line := ""
		if n.Place.Line > 0 {
			line = fmt.Sprintf("line %d: ", n.Place.Line)
		}
		text += "- " + line + n.At(note.Place{}).Say(wording.Flags) + "\n"
	}
	return text
}

func (s Series) span() string {
	first, last := s.Times[0], s.Times[len(s.Times)-1]
	if len(s.Times) == 1 {
		return "1 row, on " + s.When(first)
	}
	spacing := "every " + human.Round(s.Period) + " days"
	switch {
	case s.Period == 0:
		spacing = "with no regular spacing"
	case s.Period == 1:
		spacing = "daily"
	case s.Period == 7 && s.Dated:
		spacing = "weekly, ending on " + unixEpoch.AddDate(0, 0, int(last)).Weekday().String()
	}
	return fmt.Sprintf("%s rows from %s to %s, %s", human.Round(float64(len(s.Times))), s.When(first), s.When(last), spacing)
}

var unixEpoch = time.Unix(0, 0).UTC()

func (s Series) summary() string {
	const most = 40
	rows := [][]string{{"", "values", "missing", "sum", "lowest", "highest", "on"}}
	for _, c := range s.Columns[:min(len(s.Columns), most)] {
		known, sum, lowest, highest, peak := 0, 0.0, math.Inf(1), math.Inf(-1), 0.0
		for i, x := range c.Values {
			if !math.IsNaN(x) {
				known, sum, lowest = known+1, sum+x, min(lowest, x)
			}
			if x > highest {
				highest, peak = x, s.Times[i]
			}
		}
		row := []string{printable(c.Name), human.Round(float64(known)), human.Round(float64(len(c.Values) - known)), "", "", "", ""}
		if known > 0 {
			copy(row[3:], []string{human.Round(sum), human.Round(lowest), human.Round(highest), s.When(peak)})
		}
		rows = append(rows, row)
	}
	if len(s.Columns) > most {
		return table.Align(rows, 1) + fmt.Sprintf("and %d more columns\n", len(s.Columns)-most)
	}
	return table.Align(rows, 1)
}

// ends shows the first and last rows of the first columns.
func (s Series) ends() string {
	const each, most = 3, 5
	columns := s.Columns[:min(len(s.Columns), most)]
	rows := [][]string{{s.Header()[0].Name}}
	for _, c := range columns {
		rows[0] = append(rows[0], printable(c.Name))
	}
	for i := 0; i < len(s.Times); i++ {
		row := []string{s.When(s.Times[i])}
		for _, c := range columns {
			switch {
			case c.IsSuppressed(i):
				row = append(row, "suppressed")
			case math.IsNaN(c.Values[i]):
				row = append(row, "missing")
			default:
				row = append(row, human.Round(c.Values[i]))
			}
		}
		if i == each && len(s.Times) > 2*each+1 {
			row, i = slices.Repeat([]string{"…"}, len(row)), len(s.Times)-each-1
		}
		rows = append(rows, row)
	}
	if len(s.Columns) > most {
		return table.Align(rows, 1) + fmt.Sprintf("the first %d of %d columns: --format csv gives them all\n", most, len(s.Columns))
	}
	return table.Align(rows, 1)
}

// printable keeps a file's control characters from the terminal.
func printable(text string) string {
	return strings.Join(strings.FieldsFunc(text, unicode.IsControl), " ")
}

// Figure gives each column a panel, so that none is flattened under another. The cells of a group share one.
func (s Series) Figure(log bool) (*chart.Figure, error) {
	f := &chart.Figure{Title: filepath.Base(s.Name), Subtitle: s.span(), X: s.timeAxis()}
	for _, c := range s.Columns {
		title, label, _ := strings.Cut(printable(c.Name), "[")
		at := slices.IndexFunc(f.Panels, func(p chart.Panel) bool { return p.Title == title })
		if at < 0 {
			at, f.Panels = len(f.Panels), append(f.Panels, chart.Panel{Title: title, Y: chart.Axis{Log: log}})
		}
		if len(f.Panels) > MaxPanels || len(f.Panels[at].Lines) == maxLabels {
			return nil, fmt.Errorf("a chart holds at most %d panels of %d lines: choose fewer with --column or --where", MaxPanels, maxLabels)
		}
		f.Panels[at].Lines = append(f.Panels[at].Lines, s.line(strings.TrimSuffix(label, "]"), c.Values))
	}
	return f, nil
}

func (s Series) timeAxis() chart.Axis {
	if s.Dated {
		return chart.Axis{Epoch: &unixEpoch}
	}
	return chart.Axis{Label: "day"}
}

// line breaks where rows are missing, and has dots while they can be told apart.
func (s Series) line(label string, values []float64) chart.Line {
	const mostDots = 150
	line := chart.Line{Label: label}
	if len(values) <= mostDots {
		line.Style = chart.Marked
	}
	for i, t := range s.Times {
		if i > 0 && s.Period > 0 && t-s.Times[i-1] > 1.5*s.Period {
			line.X, line.Y = append(line.X, t-s.Period), append(line.Y, math.NaN())
		}
		line.X, line.Y = append(line.X, t), append(line.Y, values[i])
	}
	return line
}
