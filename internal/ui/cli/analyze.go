package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/present"
)

type analyzeCommand struct {
	common
	at, plot string
}

func newAnalyze() *cobra.Command {
	var c analyzeCommand
	command := &cobra.Command{
		Use:   "analyze MODEL",
		Short: "Derive R0, Rt, the growth rate, herd immunity and the final size",
		Example: `  kermack analyze presymptomatic
  kermack analyze pullman --scenario distancing --at 100
  kermack analyze wuhan --scenario base,second_wave --out rt.png`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	command.Flags().StringVar(&c.at, "at", "", "the `TIME` or date of Rt, the growth rate and the generation time (default: the start)")
	command.Flags().StringVar(&c.plot, "plot", "Rt", "`WHAT` a chart shows: Rt over time, or the elasticities of R0")
	c.register(command, outsHelp)
	return command
}

func (c *analyzeCommand) run(ctx context.Context, name string) error {
	if c.plot != "Rt" && c.plot != "rt" && c.plot != "elasticities" {
		return wrongCallf("--plot %s: choose from Rt, elasticities; run draws other lines", c.plot)
	}
	m, out, err := c.open(ctx, name)
	if err != nil {
		return err
	}
	defer out.discard()
	job, at, err := c.plan(m)
	if err != nil {
		return err
	}
	all, err := present.Analyze(ctx, job, at)
	if err != nil {
		return err
	}
	tellNotes(all.Notes())
	for i := 0; i < len(all.Reports) && c.fit != nil; i++ {
		job.Draws = c.fit.DrawsFor(m)
		if err := all.Reports[i].AddDraws(ctx, m, job.Options, job.Draws); err != nil {
			return fmt.Errorf("%w\n    with a draw of the fit", err)
		}
	}
	if err := out.report(all.Record(), all.Table()); err != nil {
		return err
	}
	if out.hasCharts() {
		if err := c.draw(ctx, job, all, out); err != nil {
			return err
		}
	}
	return out.commit(all.Text)
}

func (c *analyzeCommand) plan(m *model.Model) (job *batch.Job, at float64, err error) {
	if job, err = c.job(m); err != nil {
		return nil, 0, err
	}
	at = m.Time.Start
	if c.flags.Changed("at") {
		if at, err = m.Number("--at", c.at); err != nil {
			return nil, 0, wrongCall{err}
		} else if at < m.Time.Start {
			return nil, 0, wrongCallf("--at %s is before the start, which is at %s", c.at, m.Time.Describe(m.Time.Start))
		}
	}
	c.preferEquations(job)
	if job.IsStochastic() {
		job.Seed = c.chosenSeed()
	}
	job.Series = []model.Series{model.Rt}
	return job, at, c.prepare(job)
}

func (c *analyzeCommand) draw(ctx context.Context, job *batch.Job, all present.Analyses, out *output) error {
	if c.plot == "elasticities" {
		return out.draw(all.Bars())
	}
	if c.fit != nil {
		job.Runs = min(len(job.Draws.Points), defaultDraws)
	}
	summaries, err := job.Summaries(ctx)
	if err != nil {
		return err
	}
	var figure *chart.Figure
	if c.fit != nil {
		figure, _, err = present.Curves{Rules: present.Alone(ctx, job)}.Bands(summaries)
	} else {
		figure, _, err = present.Curves{}.Figure(present.Means(summaries))
	}
	return out.drawFigure(figure, err)
}
