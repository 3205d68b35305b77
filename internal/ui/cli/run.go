package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/present"
)

type runCommand struct {
	common
	view
	repeats
	spread
	measures, rt bool
}

func newRun() *cobra.Command {
	c := runCommand{repeats: repeats{drawsByDefault: true}}
	command := &cobra.Command{
		Use:   "run MODEL",
		Short: "Simulate a model",
		Example: `  kermack run pullman --scenario all --out pullman.png
  kermack run pullman --set beta=0.2 --to 200 --plot 'I,onset' --out early.pdf
  kermack run pullman_chance --scenario all --runs 2000 --plot I --out bands.png
  kermack run wuhan --at 10,50,100 --format csv`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	command.Flags().BoolVar(&c.measures, "measures", false, "give the model's measures instead of its rows")
	command.Flags().BoolVar(&c.rt, "rt", false, "add the reproduction number, as a column Rt and to the chart")
	c.repeats.register(command)
	c.view.register(command)
	c.common.register(command, outsHelp)
	c.spread.register(command)
	for _, name := range []string{"shard", "slurm"} {
		c.flags.Lookup(name).Usage = "with --each, " + c.flags.Lookup(name).Usage
	}
	return command
}

func (c *runCommand) run(ctx context.Context, name string) error {
	if err := c.check(&c.common); err != nil {
		return err
	}
	if c.isOn() && !c.each {
		return wrongCallf("run shares out only --runs N --each: a summary needs all its runs in one place")
	}
	m, out, err := c.open(ctx, name)
	if err != nil {
		return err
	}
	defer out.discard()
	job, curves, err := c.plan(m, out)
	if err != nil {
		return err
	}
	form := c.form(c.long)
	layout := present.Measures(job, len(job.Measures), form)
	if !c.measures {
		layout = present.Trajectories(job, curves.First, form)
	}
	if err := out.fits(layout.Columns, layout.Rows); err != nil {
		return err
	}
	if c.slurm > 0 {
		return c.submit(ctx, &c.common, name, out)
	}
	if err := c.slice(&c.common, job, false, out); err != nil {
		return err
	}
	made, err := c.simulate(ctx, job, layout, out)
	if err != nil {
		return err
	}
	if out.shard != nil {
		return out.commitShard(c.notes, present.Troubles{Runs: job.Slice.To - job.Slice.From})
	}
	var figure *chart.Figure
	lead := 0
	if len(job.Series) > curves.First {
		if curves.Phase {
			curves.Guides = present.Thresholds(ctx, job)
		}
		if form.Summarised {
			curves.Rules = present.Alone(ctx, job)
			figure, lead, err = curves.Bands(made.summaries)
		} else {
			figure, lead, err = curves.Figure(made.runs)
		}
		if err := out.drawFigure(figure, err); err != nil {
			return err
		}
	}
	return out.commit(func() string { return c.text(job, made) + c.rtText(made, curves.First-1) + out.sketch(figure, lead) })
}

// outcome is what is kept of a job, for its text and its chart.
type outcome struct {
	runs      []batch.Run // or the first of them in each scenario
	summaries []batch.Summary
	rows      *present.TextTable
}

// simulate makes the runs, and writes their table. Only single runs of an
// ensemble are written as they come; otherwise a failure leaves no rows.
func (c *runCommand) simulate(ctx context.Context, job *batch.Job, layout *present.Layout, out *output) (made outcome, err error) {
	made.rows = present.NewTextTable(layout)
	if err := out.begin(layout.Columns); err != nil {
		return made, err
	}
	hasTables, rows := out.hasTables(), out.rows(ctx)
	write := func(runs ...batch.Run) error {
		for _, run := range runs {
			if out.isText() {
				made.rows.Add(run)
			}
			if hasTables {
				if err := layout.Write(rows, run); err != nil {
					return err
				}
			}
		}
		return nil
	}
	e, stop := c.newEnsemble(job), showProgress(job.Progress, out)
	err = job.Each(ctx, func(run batch.Run) error {
		e.TellNotes(run)
		if run.Err != nil {
			return present.Failure(run)
		}
		if !c.summarised() && run.Number-c.first < max(present.MaxCurves/len(job.Scenarios), 1) {
			made.runs = append(made.runs, run)
		}
		if c.summarised() || c.each && out.isText() && out.shard == nil {
			if summary, complete := e.Add(run); complete {
				made.summaries = append(made.summaries, summary)
			}
		}
		if c.each {
			return write(run)
		}
		return nil
	})
	stop()
	if err != nil || c.each {
		return made, err
	}
	tellNotes(present.RunNotes(made.runs, !out.isText()))
	err = write(made.runs...)
	for _, summary := range made.summaries {
		err = errors.Join(err, write(summary.Stats...))
	}
	return made, err
}

// plan asks for what the outputs need, and no more.
func (c *runCommand) plan(m *model.Model, out *output) (job *batch.Job, curves present.Curves, err error) {
	if c.measures && len(m.Measures) == 0 {
		return nil, curves, noMeasures(m)
	}
	if c.measures && c.rt {
		return nil, curves, wrongCallf("--rt adds a column to the rows, which --measures leaves out: analyze gives Rt at one time")
	}
	if job, err = c.job(m); err != nil {
		return nil, curves, err
	}
	if err := c.apply(job, &c.common); err != nil {
		return nil, curves, err
	}
	// Measures can change the solver's steps, and the rows of shards must not depend on a format.
	if c.measures || (out.isText() || c.each) && c.at == nil {
		job.Measures = m.Measures
	}
	// Where only the measures of many runs are shown, their rows would cost time and nothing else.
	if !c.measures && (job.Runs == 0 || out.hasTables() || job.Measures == nil || c.long) {
		job.AskForColumns()
	}
	if c.rt {
		job.Series, c.also = append(job.Series, model.Rt), []model.Series{model.Rt}
	}
	if curves, err = c.askForCurves(job, out.hasCharts() || out.onTerminal() && c.at == nil); err != nil {
		return nil, curves, err
	}
	return job, curves, c.prepare(job)
}

func noMeasures(m *model.Model) error {
	return wrongCallf("%s has no measures: add a line such as: measure highest = peak(%s)", m.Name, present.Lead(m).Name)
}

func (c *runCommand) text(job *batch.Job, made outcome) string {
	switch {
	case c.long || c.at != nil && !c.measures:
		return made.rows.Text(job)
	case made.summaries != nil && len(job.Measures) > 0:
		return present.EnsembleText(made.summaries)
	case made.summaries != nil:
		return present.StatesText(present.Means(made.summaries)) + fmt.Sprintf("the mean of %d runs\n", job.Runs)
	}
	text := present.StatesText
	if len(job.Measures) > 0 {
		text = present.MeasuresText
	}
	if job.IsStochastic() {
		return text(made.runs) + "\nthis is one run among many that could happen: --runs 1000 gives their spread\n"
	}
	return text(made.runs)
}

// rtText tells the course of Rt, the given one of the series, unless its rows are shown.
func (c *runCommand) rtText(made outcome, series int) string {
	switch {
	case !c.rt || c.long || c.at != nil:
		return ""
	case made.summaries != nil:
		return present.RtText(present.Means(made.summaries), series)
	}
	return present.RtText(made.runs, series)
}
