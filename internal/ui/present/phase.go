package present

import (
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/ui/chart"
)

func (d *drawing) phasePlane(f *chart.Figure) error {
	if len(d.subjects) != 2 {
		return fmt.Errorf("a phase plane needs two values, and these are %d: select a label, or add groups up with sum()", len(d.subjects))
	}
	x, y := d.subjects[0], d.subjects[1]
	f.X, f.Panels = chart.Axis{Label: x.withUnit()}, []chart.Panel{{Y: chart.Axis{Label: y.withUnit(), Log: d.Log}, Guides: d.Guides[y.name]}}
	for _, guide := range d.Guides[x.name] {
		guide.Vertical = true
		f.Panels[0].Guides = append(slices.Clip(f.Panels[0].Guides), guide)
	}
	for i, run := range d.runs {
		line := d.line(part{"", d.subjects[1:], d.runs}, i)
		line.X, line.Y = run.Column(x.cell), run.Column(y.cell)
		if line.Style == chart.Solid {
			line.Style = chart.Path
		}
		f.Panels[0].Lines = append(f.Panels[0].Lines, line)
	}
	return nil
}
