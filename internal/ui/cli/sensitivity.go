package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/epi/sensitivity"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/spell"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

type sensitivityCommand struct {
	common
	averaged
	measure, by string
	vary        []string
	samples     int
}

func newSensitivity() *cobra.Command {
	var c sensitivityCommand
	command := &cobra.Command{
		Use:   "sensitivity MODEL --measure MEASURE",
		Short: "Find which parameters matter to a measure",
		Example: `  kermack sensitivity presymptomatic --measure peak_symptomatic --out bars.png
  kermack sensitivity pullman --measure 'peak(I)' --vary beta --vary gamma=0.07:0.1 --to 3000 --by prcc
  kermack sensitivity pullman --measure deaths --by local`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	f := command.Flags()
	f.StringVar(&c.measure, "measure", "", "a `MEASURE` of the model, or an expression such as 'peak(I)'")
	f.StringArrayVar(&c.vary, "vary", nil, "a `PARAMETER` over its range, or over another: x=0.1:0.4 (repeatable; default: all that have a range)")
	f.StringVar(&c.by, "by", sensitivity.Methods[0], "`HOW` to judge: sobol (shares of the variance), prcc (rank correlation) or local (elasticities)")
	f.IntVar(&c.samples, "samples", sensitivity.DefaultSamples, "draw `N` samples; sobol makes 2 runs for each, and 1 more for each parameter")
	c.averaged.register(command)
	c.registerForOneScenario(command, outsHelp)
	return command
}

func (c *sensitivityCommand) run(ctx context.Context, name string) error {
	m, out, err := c.open(ctx, name)
	if err != nil {
		return err
	}
	defer out.discard()
	study, err := c.study(m)
	if err != nil {
		return err
	}
	if err := c.ask(ctx, study.Job, study, out); err != nil {
		return err
	}
	tellNotes(study.Notes.Say(wording.Flags))
	s := present.Sensitivity{Study: study}
	if err := out.report(s.Record(), s.Table()); err != nil {
		return err
	}
	if err := out.draw(s.Bars()); err != nil {
		return err
	}
	return out.commit(func() string {
		if !out.onTerminal() {
			return s.Text()
		}
		return s.Text() + "\n" + s.Bars().Terminal(terminalWidth(), inColour())
	})
}

func (c *sensitivityCommand) study(m *model.Model) (s *sensitivity.Study, err error) {
	s = &sensitivity.Study{Method: strings.ToLower(c.by), Samples: c.samples}
	if s.Job, err = c.job(m); err != nil {
		return nil, err
	}
	if err := c.apply(s.Job, &c.common); err != nil {
		return nil, err
	}
	switch {
	case c.samples < 1:
		return nil, wrongCallf("--samples must be above 0")
	case c.measure != "":
		s.Measure, err = m.OneMeasure("--measure", c.measure)
	case len(m.Measures) == 1:
		s.Measure = m.Measures[0]
	default:
		examples := append(model.Names(m.Measures), "'peak("+present.Lead(m).Name+")'")
		return nil, wrongCallf("say what matters with --measure: %s or another expression", spell.List(examples))
	}
	if err == nil {
		s.Factors, err = sensitivity.ParseFactors(m, "--vary", c.vary, s.Method)
	}
	if err != nil {
		return nil, wrongCall{err}
	}
	if s.Method != "local" {
		s.Job.Seed = c.chosenSeed()
	}
	return s, nil
}
