package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/batch"
	"github.com/kermack/kermack/internal/chart"
	"github.com/kermack/kermack/internal/model"
	"github.com/kermack/kermack/internal/present"
)

type runCommand struct {
	common
	view
	measures bool
}

func newRun() *cobra.Command {
	var c runCommand
	command := &cobra.Command{
		Use:   "run MODEL",
		Short: "Simulate a model",
		Example: `  kermack run pullman --scenario all --out pullman.png
  kermack run pullman --set beta=0.2 --to 200 --plot 'I,onset' --out early.pdf
  kermack run wuhan --at 10,50,100 --format csv`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	command.Flags().BoolVar(&c.measures, "measures", false, "give the model's measures instead of its rows")
	c.view.register(command)
	c.common.register(command, outsHelp)
	return command
}

func (c *runCommand) run(ctx context.Context, name string) error {
	loaded, err := c.load(name)
	if err != nil {
		return err
	}
	out, err := c.openOutput(loaded.Paths)
	if err != nil {
		return err
	}
	defer out.discard()
	job, curves, err := c.plan(loaded.Model, out)
	if err != nil {
		return err
	}
	layout := present.Measures(job, len(job.Measures), c.long)
	if !c.measures {
		layout = present.Trajectories(job, curves.First, c.long)
	}
	if err := out.fits(layout.Columns, layout.Rows); err != nil {
		return err
	}

	var runs []batch.Run
	stop := showProgress(job, out)
	err = job.Each(ctx, func(run batch.Run) error {
		runs = append(runs, run)
		return inScenario(run)
	})
	if stop(); err != nil {
		return err
	}
	c.tellNotes(runs, out)

	var figure *chart.Figure
	lead := 0
	if len(job.Series) > curves.First {
		if figure, lead, err = curves.Figure(runs); out.hasCharts() && err == nil {
			err = out.draw(figure)
		}
		if out.hasCharts() && err != nil {
			return err
		}
	}
	if err := out.begin(layout.Columns); err != nil {
		return err
	}
	for _, run := range runs {
		if out.hasTables() {
			if err := layout.Write(cancellable{ctx, out}, run); err != nil {
				return err
			}
		}
	}
	return out.commit(func() string { return c.text(job, layout, runs) + out.sketch(figure, lead) })
}

// plan asks for what the outputs need, and no more.
func (c *runCommand) plan(m *model.Model, out *output) (job *batch.Job, curves present.Curves, err error) {
	if c.measures && len(m.Measures) == 0 {
		return nil, curves, noMeasures(m)
	}
	if job, err = c.job(m); err != nil {
		return nil, curves, err
	}
	if c.measures || out.isText() && c.at == nil {
		job.Measures = m.Measures
	}
	if !c.measures {
		job.AskForColumns()
	}
	if curves, err = c.askForCurves(job, out.hasCharts() || out.onTerminal() && c.at == nil); err != nil {
		return nil, curves, err
	}
	return job, curves, c.prepare(job)
}

func noMeasures(m *model.Model) error {
	return wrongCallf("%s has no measures: add a line such as: measure highest = peak(%s)", m.Name, present.Lead(m).Name)
}

// inScenario is a run's failure, if it failed.
func inScenario(run batch.Run) error {
	if run.Err != nil && len(run.Model.Scenarios) > 1 {
		return fmt.Errorf("%w\n    in the scenario %s", run.Err, run.Scenario.Name)
	}
	return run.Err
}

func (c *runCommand) tellNotes(runs []batch.Run, out *output) {
	for _, run := range runs {
		where := ""
		if len(runs) > 1 {
			where = "in " + run.Scenario.Name + ", "
		}
		for _, note := range run.Notes {
			tell("note: %s%s", where, note)
		}
		for k, rising := range run.Rising {
			if rising && !out.isText() {
				tell("note: %s%s reads a peak that is still rising on the last row: run longer with --to", where, run.Results[k].Name)
			}
		}
	}
}

func (c *runCommand) text(job *batch.Job, layout *present.Layout, runs []batch.Run) string {
	switch {
	case c.long || c.at != nil && !c.measures:
		rows := present.NewTextTable(layout.Columns)
		for _, run := range runs {
			_ = layout.Write(rows, run) // it cannot fail
		}
		return rows.Text(job)
	case len(job.Measures) > 0:
		return present.MeasuresText(runs)
	}
	return present.StatesText(runs)
}
