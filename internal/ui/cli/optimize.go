package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/epi/policy"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

type optimizeCommand struct {
	common
	averaged
	vary, constraints, plot []string
	minimize, maximize      string
	samples                 int
	log                     bool
}

func newOptimize() *cobra.Command {
	var c optimizeCommand
	command := &cobra.Command{
		Use:   "optimize MODEL --vary NAME --minimize MEASURE",
		Short: "Find the values of parameters that best meet a goal",
		Example: `  kermack optimize campus_seir --vary u --minimize u --subject-to 'peak(i) <= 0.05' --out best.png
  kermack optimize pullman --scenario distancing --vary start --maximize start --subject-to 'peak_infectious <= 500' --to 1500`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	f := command.Flags()
	f.StringArrayVar(&c.vary, "vary", nil, "a `PARAMETER` to choose within its range, within another (x=0.1:0.4) or from a list (x=1,2,5) (repeatable)")
	f.StringVar(&c.minimize, "minimize", "", "the `MEASURE` or expression to make least")
	f.StringVar(&c.maximize, "maximize", "", "the `MEASURE` or expression to make greatest")
	f.StringArrayVar(&c.constraints, "subject-to", nil, "a `CONDITION` that must hold, as in 'peak(I) <= 500' (repeatable)")
	f.IntVar(&c.samples, "samples", 0, "begin the search with `N` points (default: 1024 for each parameter, up to 8192)")
	f.StringArrayVar(&c.plot, "plot", nil, "the `LINES` of a chart (default: those whose peaks the goal reads)")
	f.BoolVar(&c.log, "log", false, "draw on a logarithmic scale")
	c.averaged.register(command)
	c.registerForOneScenario(command, outsHelp)
	return command
}

func (c *optimizeCommand) run(ctx context.Context, name string) error {
	m, out, err := c.open(ctx, name)
	if err != nil {
		return err
	}
	defer out.discard()
	goal, err := c.goal(m)
	if err != nil {
		return err
	}
	lines := present.Watched(goal)
	if c.plot != nil {
		if lines, err = each(c.plot, func(text string) ([]model.Series, error) { return m.Series("--plot", text) }); err != nil {
			return wrongCall{err}
		}
	}
	if err := c.ask(ctx, goal.Job, goal, out); err != nil {
		return err
	}
	tellNotes(goal.Notes.Say(wording.Flags))
	o := present.Optimum{Goal: goal}
	if o.Best, err = goal.Best(ctx, lines); err == nil {
		o.Base, err = goal.Base(ctx, lines)
	}
	if err == nil && c.fit != nil {
		o.Risk, err = goal.Risk(ctx, c.fit.DrawsFor(m), lines)
	}
	if err != nil {
		return err
	}
	if err := out.report(o.Record(), o.Table()); err != nil {
		return err
	}
	figure, lead, err := o.Figure(present.Curves{Log: c.log})
	if err := out.drawFigure(figure, err); err != nil {
		return err
	}
	return out.commit(func() string { return o.Text() + out.sketch(figure, lead) })
}

func (c *optimizeCommand) goal(m *model.Model) (g *policy.Goal, err error) {
	if (c.minimize == "") == (c.maximize == "") {
		return nil, wrongCallf("give one of --minimize and --maximize, as in --minimize 'peak(%s)'", present.Lead(m).Name)
	}
	g = &policy.Goal{Maximise: c.maximize != "", Samples: c.samples}
	if g.Job, err = c.job(m); err != nil {
		return nil, err
	}
	if err := c.apply(g.Job, &c.common); err != nil {
		return nil, err
	}
	origins := [3]string{"--vary", "--minimize", "--subject-to"}
	if g.Maximise {
		origins[1] = "--maximize"
	}
	if err := g.Parse(origins, c.vary, c.minimize+c.maximize, c.constraints); err != nil {
		return nil, wrongCall{err}
	}
	g.Job.Seed = c.chosenSeed()
	return g, nil
}
