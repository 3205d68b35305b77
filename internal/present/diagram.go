package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/chart"
	"github.com/kermack/kermack/internal/model"
)

// Limits on a flow diagram, past which nobody could read it.
const (
	MaxBoxes  = 40
	MaxArrows = 80
)

// Diagram draws a model's states and flows.
func Diagram(m *model.Model) (*chart.Diagram, error) {
	if len(m.States) > MaxBoxes || len(m.Flows) > MaxArrows {
		return nil, fmt.Errorf("a flow diagram holds at most %d states and %d flows: write repeated parts once, with a group", MaxBoxes, MaxArrows)
	}
	d, infected := &chart.Diagram{Title: Title(m)}, Infected(m)
	for _, s := range m.States {
		groups := strings.ReplaceAll(strings.Trim(s.Shape.String(), "[]"), ", ", " × ")
		d.Boxes = append(d.Boxes, chart.Box{Name: s.Name, Note: joined(", ", groups, stages(s)), Infected: slices.Contains(infected, s)})
	}
	box := func(e model.End) int {
		if e.State == nil {
			return chart.Outside
		}
		return slices.Index(m.States, e.State)
	}
	for _, f := range m.Flows {
		d.Arrows = append(d.Arrows, chart.Arrow{From: box(f.From), To: box(f.To), Name: f.Name, Rate: formula(f.Formula), Infection: f.Infection})
	}
	return d, nil
}
