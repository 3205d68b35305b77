package present

import (
	"fmt"
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/ui/chart"
)

// The places of some batch.Stats.
const (
	statMean = iota
	_
	statLowest
	statLow
	statMedian
	statHigh
	statHighest
)

// EnsembleText shows each measure over the runs of each scenario: a condition
// as a probability with its standard error, and any other by its mean and quantiles.
func EnsembleText(summaries []batch.Summary) string {
	first := summaries[0].Stats[0]
	rows, footnotes := [][]string{{"", "scenario", "mean", "median", "95% of runs", ""}}, ""
	cell, names := 0, first.Results.Names()
	for k, measure := range first.Request.Measures {
		for range measure.Shape.Size() {
			for i, s := range summaries {
				spread := s.Measures[cell]
				stat := func(k int) string { return measured(first.Model, measure, s.Stats[k].Measures[cell]) }
				row := []string{names[cell], s.Stats[0].Request.Scenario.Name, stat(statMean), stat(statMedian), stat(statLowest) + " to " + stat(statHighest), ""}
				if p := spread.Mean(); measure.Formula.Node.IsIndicator() {
					row[2], row[3], row[4] = fmt.Sprintf("%.3g%% ± %.2g%%", 100*p, 100*math.Sqrt(p*(1-p)/spread.N)), "", ""
					footnotes = "\na percentage is a probability, ± its standard error"
				}
				if int(spread.N) < s.Runs {
					row[5] = fmt.Sprintf("of the %s that gave a value", human.Count(int(spread.N), "run"))
				} else if s.Rising[k] > 0 {
					row[5] = fmt.Sprintf("still rising at the end in %s", human.Round(float64(s.Rising[k])))
				}
				if i > 0 {
					row[0] = ""
				}
				rows = append(rows, row)
			}
			cell++
		}
	}
	method := first.Method
	if first.IsFixedStep() {
		method += fmt.Sprintf(", in steps of %g", first.Step)
	}
	if first.Drawn {
		method += ", each with a draw of the fit"
	}
	return heading(first.Model) + table.Align(rows, 2) + fmt.Sprintf("\n%s runs by %s%s\n", human.Round(float64(summaries[0].Runs)), method, footnotes)
}

// Means lists the mean run of each summary.
func Means(summaries []batch.Summary) (runs []batch.Run) {
	for _, s := range summaries {
		runs = append(runs, s.Stats[statMean])
	}
	return runs
}

// Bands draws the median of each summary, within the bands that hold 50% and 95% of its runs.
func (c Curves) Bands(summaries []batch.Summary) (*chart.Figure, int, error) {
	var medians []batch.Run
	c.stats = map[*sim.Result][]batch.Run{}
	for _, s := range summaries {
		medians, c.stats[s.Stats[statMedian].Result] = append(medians, s.Stats[statMedian]), s.Stats
	}
	return c.Figure(medians)
}

// around lists the runs and, if they are medians, the upper edges of their bands.
func (c Curves) around(runs []batch.Run) []batch.Run {
	all := slices.Clone(runs)
	for _, run := range runs {
		if stats := c.stats[run.Result]; stats != nil {
			all = append(all, stats[statHighest])
		}
	}
	return all
}

func (c Curves) bands(run batch.Run, cell int) []chart.Band {
	stats := c.stats[run.Result]
	if stats == nil {
		return nil
	}
	return []chart.Band{
		{Low: stats[statLowest].Column(cell), High: stats[statHighest].Column(cell)},
		{Low: stats[statLow].Column(cell), High: stats[statHigh].Column(cell)},
	}
}
