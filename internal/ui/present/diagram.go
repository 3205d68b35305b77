package present

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/ui/chart"
)

// Limits on a flow diagram, past which nobody could read it.
const (
	MaxBoxes  = 40
	MaxArrows = 80
)

// Diagram draws a model's states and flows.
func Diagram(m *service.Model) (*chart.Diagram, error) {
	if len(m.States) > MaxBoxes || len(m.Flows) > MaxArrows {
		return nil, fmt.Errorf("a flow diagram holds at most %d states and %d flows: write repeated parts once, with a group", MaxBoxes, MaxArrows)
	}
	d, infected := &chart.Diagram{Title: Title(m.Model)}, m.Infected()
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
		name := f.Name
		if slices.ContainsFunc([]model.End{f.Transfer.From, f.Transfer.To}, func(e model.End) bool { return e.State != nil && e.Syntax.Selectors != nil }) {
			name += ": " + strings.Replace(arrow(f), "->", "→", 1)
		}
		d.Arrows = append(d.Arrows, chart.Arrow{From: box(f.Transfer.From), To: box(f.Transfer.To), Name: name, Rate: typeset(formula(f.Formula)), Infection: f.Infection})
	}
	return d, nil
}

// typeset writes a formula as a paper would: β · S · I / N.
func typeset(formula string) string {
	words := regexp.MustCompile(`\pL+`).ReplaceAllStringFunc(formula, func(word string) string {
		if at := slices.Index(strings.Fields(greekNames), word); at >= 0 {
			return string([]rune(greekLetters)[at])
		}
		return word
	})
	return strings.NewReplacer(" * ", " · ", " - ", " − ").Replace(words)
}
