package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/spell"
	"github.com/kermack/kermack/internal/ui/present"
)

// view is the flags that shape rows and charts.
type view struct {
	at, plot    []string
	long, log   bool
	phase, part string
	also        []model.Series // drawn beside the lines chosen
}

func (v *view) register(command *cobra.Command) {
	f := command.Flags()
	f.StringArrayVar(&v.at, "at", nil, "give rows only at these `TIMES` or dates, with commas between")
	f.BoolVar(&v.long, "long", false, "tidy rows: variable, a column for each group, and value")
	f.StringArrayVar(&v.plot, "plot", nil, "the `LINES` of a chart, as in 'I,E + I,onset' (default: the states)")
	f.BoolVar(&v.log, "log", false, "draw on a logarithmic scale")
	f.StringVar(&v.phase, "phase", "", "draw one value against another, as `X,Y`")
	f.StringVar(&v.part, "panels", present.PanelChoices[0], "`WHAT` has a panel of its own in a chart: "+strings.Join(present.PanelChoices, ", "))
}

// askForCurves adds the times of the rows to a job and, if it is to be drawn, the lines of its chart.
func (v *view) askForCurves(job *batch.Job, drawn bool) (present.Curves, error) {
	curves := present.Curves{First: len(job.Series), Panels: v.part, Log: v.log, Phase: v.phase != ""}
	m, lines := job.Model, present.StateTotals(job.Model)
	var err error
	switch {
	case !slices.Contains(present.PanelChoices, v.part):
		return curves, wrongCallf("--panels %s: %s", v.part, spell.Hint(v.part, present.PanelChoices))
	case v.phase != "" && v.plot != nil:
		return curves, wrongCallf("--phase and --plot each choose what to draw: give one of them")
	case v.phase != "":
		if lines, err = m.Series("--phase", v.phase); err == nil && (len(lines) != 2 || lines[0].Shape.Size()*lines[1].Shape.Size() != 1) {
			return curves, wrongCallf("--phase takes two single values, as in s,i or 'sum(S),sum(I)'")
		}
	case v.plot != nil:
		lines, err = each(v.plot, func(text string) ([]model.Series, error) { return m.Series("--plot", text) })
	}
	if err == nil {
		job.At, err = each(v.at, func(text string) ([]float64, error) { return m.Numbers("--at", text) })
	}
	if v.phase == "" && !slices.ContainsFunc(lines, model.Series.IsRt) {
		lines = append(lines, v.also...)
	}
	if drawn {
		job.Series = append(job.Series, lines...)
	} else if err == nil {
		v.tellUndrawn()
	}
	return curves, asWrongCall(err)
}

func (v *view) tellUndrawn() {
	if v.plot != nil || v.phase != "" || v.log {
		tell("note: there is no chart for --plot, --phase or --log to change: add --out chart.png")
	}
}

// each joins what the uses of a repeatable flag give.
func each[T any](texts []string, parse func(string) ([]T, error)) (all []T, err error) {
	for _, text := range texts {
		some, err := parse(text)
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	return all, nil
}
