package present

import (
	"math"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/chart"
)

// leastHeatValues is how many values each parameter needs: fewer read better as lines.
const leastHeatValues = 5

func suitsHeat(job *batch.Job, runs []batch.Run) bool {
	factors := job.Design.Factors
	return !job.Design.IsSample() && !isRepeated(job, runs) &&
		len(factors) == 2 && min(len(levels(factors[0])), len(levels(factors[1]))) >= leastHeatValues
}

// levels returns a factor's values in order, and each once.
func levels(f batch.Factor) []float64 { return slices.Compact(slices.Sorted(slices.Values(f.Values))) }

// heatMaps draws a panel for each measure and scenario, with the first parameter across.
func (r Response) heatMaps(job *batch.Job, runs []batch.Run) (*chart.Figure, error) {
	results, scenarios := job.Plans[0].Results, job.Scenarios
	cells := results[r.First:].Size()
	if err := checkPanels(cells * len(scenarios)); err != nil {
		return nil, err
	}
	f := &chart.Figure{Title: Title(job.Model), Subtitle: Changes(job.Model), X: heatAxis(job.Design.Factors[0])}
	if runs[0].Stat != "" {
		f.Subtitle = joined("; ", "the mean of the runs at each point", f.Subtitle)
	}
	if len(scenarios) == 1 && scenarios[0].Name != "base" {
		f.Subtitle = joined("; ", "scenario "+scenarios[0].Name, f.Subtitle)
	}
	if cells > 1 { // a row for each measure
		f.Columns = len(scenarios)
	}
	names, cell := results.Names(), results[:r.First].Size()
	for _, measure := range job.Measures[r.First:] {
		for range measure.Shape.Size() {
			colour := chart.Axis{Label: names[cell], Log: r.Log}
			if epoch := job.Model.Time.Epoch; measure.IsTime() && epoch != nil {
				colour.Log, colour.Epoch = false, epoch
			}
			for _, s := range scenarios {
				panel := chart.Panel{Title: colour.Label, Y: heatAxis(job.Design.Factors[1]), Heat: heatOf(job.Design, runs, s, cell, colour)}
				if len(scenarios) > 1 {
					panel.Title = s.Name
				}
				f.Panels = append(f.Panels, panel)
			}
			cell++
		}
	}
	return f, nil
}

// heatAxis is logarithmic for a list such as 1, 3, 10, 30, 100, whose first cells would be slivers.
func heatAxis(f batch.Factor) chart.Axis {
	values := levels(f)
	low, median, high := values[0], values[len(values)/2], values[len(values)-1]
	return chart.Axis{Label: described(f), Log: low > 0 && median-low < (high-low)/5}
}

// heatOf lays out one cell of the measures in one scenario.
func heatOf(d batch.Design, runs []batch.Run, s *model.Scenario, cell int, colour chart.Axis) *chart.Heat {
	h := &chart.Heat{X: levels(d.Factors[0]), Y: levels(d.Factors[1]), Colour: colour}
	for range h.Y {
		h.Values = append(h.Values, slices.Repeat([]float64{math.NaN()}, len(h.X)))
	}
	for _, run := range runs {
		if run.Request.Scenario == s && run.Err == nil {
			h.Values[slices.Index(h.Y, run.Point[1])][slices.Index(h.X, run.Point[0])] = run.Measures[cell]
		}
	}
	return h
}
