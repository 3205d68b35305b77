package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/text/option"
	"github.com/kermack/kermack/internal/ui/chart"
)

// MaxPoints is how many runs of a sweep a figure shows.
const MaxPoints = 20_000

// Response is a figure of a sweep's measures against its parameters.
type Response struct {
	First int // the job's measures are drawn from this one on
	Log   bool
}

// Figure draws the runs of a job: a grid of two parameters as heat maps, any other
// as lines along its longest axis, and a sample as a scatter.
func (r Response) Figure(job *batch.Job, runs []batch.Run) (*chart.Figure, error) {
	if suitsHeat(job, runs) {
		return r.heatMaps(job, runs)
	}
	results, factors := job.Plans[0].Results, job.Design.Factors
	names, offset := results[r.First:].Names(), results[:r.First].Size()
	along := 0
	for k, f := range factors {
		if len(f.Values) > len(factors[along].Values) && !job.Design.IsSample() {
			along = k
		}
	}
	f := &chart.Figure{Title: Title(job.Model), Subtitle: Changes(job.Model), X: chart.Axis{Label: described(factors[along])}}
	axes := []int{along}
	if job.Design.IsSample() && len(factors) > 1 {
		f.Columns, axes = len(factors), nil
		for k := range factors {
			axes = append(axes, k)
		}
	}
	if err := checkPanels(len(names) * len(axes)); err != nil {
		return nil, err
	}
	for cell, name := range names {
		for _, k := range axes {
			panel := chart.Panel{Y: chart.Axis{Label: name, Log: r.Log}, Lines: responseLines(job, runs, k, offset+cell)}
			if len(axes) > 1 {
				panel.X = &chart.Axis{Label: factors[k].Name}
			}
			f.Panels = append(f.Panels, panel)
		}
	}
	return f, nil
}

func described(f batch.Factor) string { return joined(": ", f.Name, f.Param.Description) }

func checkPanels(panels int) error {
	if panels > MaxPanels {
		return tooManyPanels(panels).Hintf("choose fewer measures with %v", option.Plot)
	}
	return nil
}

// isRepeated reports whether there are several runs at each point, and not their mean.
func isRepeated(job *batch.Job, runs []batch.Run) bool { return job.Runs > 1 && runs[0].Stat == "" }

// responseLines draws one cell of the measures against one factor, with a line for each setting of the rest.
func responseLines(job *batch.Job, runs []batch.Run, along, cell int) (lines []chart.Line) {
	runs = slices.Clone(runs)
	if !job.Design.IsSample() {
		slices.SortStableFunc(runs, func(a, b batch.Run) int { return cmp.Compare(a.Point[along], b.Point[along]) })
	}
	index := map[string]int{}
	for _, run := range runs {
		label, key := "", run.Request.Scenario.Name
		if len(job.Scenarios) > 1 {
			label = key
		}
		for k, value := range run.Point {
			if k != along && !job.Design.IsSample() {
				label, key = joined(", ", label, run.Request.Varied[k].Name+" = "+human.Round(value)), fmt.Sprint(key, " ", value)
			}
		}
		if _, known := index[key]; !known {
			index[key], lines = len(lines), append(lines, chart.Line{Label: label})
		}
		line, value := &lines[index[key]], math.NaN()
		if run.Err == nil {
			value = run.Measures[cell]
		}
		line.X, line.Y = append(line.X, run.Point[along]), append(line.Y, value)
	}
	for i := range lines {
		switch line := &lines[i]; {
		case job.Design.IsSample() || isRepeated(job, runs):
			line.Style = chart.Points
		case len(lines) > 6:
			line.Style, line.Shade = chart.Graded, float64(i)/float64(len(lines)-1)
		case len(line.X) <= 25:
			line.Style = chart.Marked
		}
	}
	return lines
}
