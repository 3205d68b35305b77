package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/lang/syntax"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/ui/chart"
)

// peak marks the top of a line, if that lies within it and is more than a ripple.
func peak(span model.Time, name string, line chart.Line) []chart.Mark {
	top := floats.MaxIdx(line.Y)
	if y := line.Y[top]; !(y-max(line.Y[0], line.Y[len(line.Y)-1]) > 1e-3*math.Abs(y)) || line.Y[top+1] == y {
		return nil
	}
	t := line.X[top]
	when := cmp.Or(span.Date(math.Floor(t)), "day "+human.Round(t))
	return []chart.Mark{{Label: fmt.Sprintf("%s peaks at %s on %s", name, human.Round(line.Y[top]), when), X: t, Y: line.Y[top]}}
}

// spans shades the rules of the runs, unless they are too many to tell apart.
func spans(runs []batch.Run) (spans []chart.Span) {
	for _, run := range runs {
		for _, s := range run.Spans {
			label := s.Rule.Syntax.Text
			if s.Rule.Target != nil {
				label = syntax.Format(s.Rule.Syntax.Target) + " " + s.Rule.Syntax.Op + " " + syntax.Format(s.Rule.Syntax.Value)
			}
			owner := slices.IndexFunc(run.Model.Scenarios, func(scenario *model.Scenario) bool { return slices.Contains(scenario.OwnRules, s.Rule) })
			if owner > 0 {
				label = run.Model.Scenarios[owner].Name + ": " + label
			}
			if span := (chart.Span{Label: label, From: s.From, To: s.To}); len(run.Point) == 0 && run.Number == runs[0].Number && (s.Rule.When == nil || runs[len(runs)-1].Number == run.Number) && !slices.Contains(spans, span) {
				spans = append(spans, span)
			}
		}
	}
	return spans
}
