package present

import (
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/model"
)

// Reading is one number of a run or an analysis, as people and as programs read it.
type Reading struct {
	Name, Shown, Meaning string
	Value                float64
	Rising               bool // it reads a peak that is still rising on the last row
}

// MeasureReadings lists the cells of a run's measures.
func MeasureReadings(run batch.Run) (all []Reading) {
	for k, measure := range run.Request.Measures {
		for cell := range measure.Shape.Size() {
			value := run.Measures[len(all)]
			all = append(all, Reading{measure.Shape.CellName(measure.Name, cell), measured(run.Model, measure, value), "", value, run.Rising[k]})
		}
	}
	return all
}

// Headlines lists R0, the doubling time and herd immunity.
func Headlines(m *model.Model, r *ngm.Report) (all []Reading) {
	for _, f := range figures(m, r) {
		if slices.Contains([]string{"r0", "doubling_time", "herd_immunity"}, f.key) {
			if f.key == "doubling_time" {
				f.label += ", days"
			}
			all = append(all, Reading{Name: f.label, Shown: f.shown, Meaning: f.meaning, Value: f.value})
		}
	}
	return all
}

// Together lists those of the runs' series that can share one axis with the leading one, and not flatten it or each other.
func (c Curves) Together(runs []batch.Run) []model.Series {
	d := drawing{Curves: c, runs: runs, subjects: c.subjects(runs)}
	groups := d.alike()
	lead := slices.IndexFunc(groups, func(g []subject) bool { return slices.ContainsFunc(g, func(s subject) bool { return s.lead }) })
	return slices.DeleteFunc(slices.Clone(runs[0].Request.Series[c.First:]), func(series model.Series) bool {
		return !slices.ContainsFunc(groups[max(lead, 0)], func(s subject) bool { return s.series == series.Name })
	})
}
