package cli

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/present"
)

type sweepCommand struct {
	common
	view
	repeats
	spread
	vary           []string
	steps, samples int
	curves         bool
	troubles       present.Troubles
}

func newSweep() *cobra.Command {
	var c sweepCommand
	command := &cobra.Command{
		Use:   "sweep MODEL --vary NAME",
		Short: "Run a model for many values of its parameters",
		Example: `  kermack sweep pullman --scenario distancing --vary start=0:200 --steps 21
  kermack sweep campus_sir --vary R0 --vary immune=0,0.2 --steps 56 --to 3000 --plot attack_rate --out size.png
  kermack sweep presymptomatic --vary gamma_p=0.3,0.4,0.5 --curves --plot IS --out family.png
  kermack sweep pullman --vary beta --vary gamma --samples 100000 --out runs.parquet
  kermack sweep pullman --vary beta --vary gamma --samples 10000000 --slurm 20 --sbatch time=10 --out runs.parquet`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	f := command.Flags()
	f.StringArrayVar(&c.vary, "vary", nil, "a `PARAMETER` over its range, over another (x=0.1:0.4) or over a list (x=1,2,5) (repeatable)")
	f.IntVar(&c.steps, "steps", batch.DefaultSteps, "make a grid of `K` points from each range")
	f.IntVar(&c.samples, "samples", 0, "draw `N` space-filling points instead of a grid")
	f.BoolVar(&c.curves, "curves", false, "give each run's rows instead of its measures")
	c.repeats.register(command)
	c.view.register(command)
	f.Lookup("plot").Usage += "; without --curves, measures"
	c.common.register(command, outsHelp)
	c.spread.register(command)
	return command
}

// A sweepView is what a sweep makes of its runs.
type sweepView struct {
	layout *present.Layout
	count  func(batch.Run) // for the text
	text   func() string
	figure func([]batch.Run) (*chart.Figure, int, error)
	most   int // runs that the figure shows
}

func (c *sweepCommand) run(ctx context.Context, name string) error {
	if err := c.check(&c.common); err != nil {
		return err
	}
	m, out, err := c.open(ctx, name)
	if err != nil {
		return err
	}
	defer out.discard()
	job, err := c.job(m)
	if err != nil {
		return err
	}
	if job.Design, err = c.design(m); err != nil {
		return wrongCall{err}
	}
	if err := c.apply(job, &c.common); err != nil {
		return err
	}
	plan := c.planMeasures
	if c.curves {
		plan = c.planCurves
	}
	v, err := plan(job, out)
	if err != nil {
		return err
	}
	if err := out.fits(v.layout.Columns, v.layout.Rows); err != nil {
		return err
	}
	if c.slurm > 0 {
		return c.submit(ctx, &c.common, name, out)
	}
	if err := c.slice(&c.common, job, c.summarised(), out); err != nil {
		return err
	}
	drawn, err := c.sweep(ctx, job, v, out)
	if err != nil {
		return err
	}
	if err := tellTroubles(c.troubles); out.shard != nil { // other shards may have runs that did not fail
		return out.commitShard(c.notes, c.troubles)
	} else if err != nil {
		return err
	}
	var figure *chart.Figure
	lead := 0
	err = errors.New("the runs that the chart would show have all failed")
	if len(drawn) > 0 {
		figure, lead, err = v.figure(drawn)
	}
	if err := out.drawFigure(figure, err); err != nil {
		return err
	}
	return out.commit(func() string { return v.text() + out.sketch(figure, lead) })
}

func (c *sweepCommand) design(m *model.Model) (batch.Design, error) {
	factors, err := batch.ParseFactors(m, "--vary", c.vary)
	switch {
	case err != nil:
		return batch.Design{}, err
	case c.flags.Changed("samples") && c.flags.Changed("steps"):
		return batch.Design{}, errors.New("--steps makes a grid and --samples draws points: give one of them")
	case c.flags.Changed("samples"):
		return batch.Sample(factors, c.samples, c.chosenSeed())
	}
	return batch.Grid(factors, c.steps)
}

func (c *sweepCommand) planMeasures(job *batch.Job, out *output) (v sweepView, err error) {
	m := job.Model
	plotted, err := each(c.plot, func(text string) ([]*model.Symbol, error) { return m.Measure("--plot", text) })
	switch {
	case err != nil:
		return v, wrongCallf("%w\nwithout --curves, --plot takes measures", err)
	case c.at != nil || c.phase != "":
		return v, wrongCallf("--at and --phase need --curves")
	case len(m.Measures) == 0:
		return v, wrongCallf("%w, or ask for --curves", noMeasures(m))
	}
	response := present.Response{Log: c.log}
	job.Measures = m.Measures
	if plotted != nil {
		job.Measures, response.First = append(slices.Clip(m.Measures), plotted...), len(m.Measures)
	}
	if err := c.prepare(job); err != nil {
		return v, err
	}
	if !out.hasCharts() && !out.onTerminal() {
		c.tellUndrawn()
	}
	tally := present.NewTally(job, len(m.Measures), c.summarised())
	return sweepView{
		layout: present.Measures(job, len(m.Measures), c.form(c.long)), count: tally.Add, text: tally.Text, most: present.MaxPoints,
		figure: func(runs []batch.Run) (*chart.Figure, int, error) {
			f, err := response.Figure(job, runs)
			return f, 0, err
		},
	}, nil
}

func (c *sweepCommand) planCurves(job *batch.Job, out *output) (v sweepView, err error) {
	job.AskForColumns()
	curves, err := c.askForCurves(job, out.hasCharts() || out.onTerminal())
	if err == nil {
		err = c.prepare(job)
	}
	if err != nil {
		return v, err
	}
	v = sweepView{layout: present.Trajectories(job, curves.First, c.form(c.long)), most: present.MaxCurves}
	rows := present.NewTextTable(v.layout)
	v.count = rows.Add
	v.text = func() string { return rows.Text(job) }
	v.figure = func(runs []batch.Run) (*chart.Figure, int, error) {
		return curves.Figure(slices.DeleteFunc(runs, func(r batch.Run) bool { return r.Err != nil }))
	}
	return v, nil
}

// sweep makes the runs and streams their rows. It returns those that are to be drawn.
func (c *sweepCommand) sweep(ctx context.Context, job *batch.Job, v sweepView, out *output) (drawn []batch.Run, err error) {
	points, most := job.Design.Len(), max(v.most/len(job.Scenarios), 1)
	if c.each {
		points *= job.Runs
	}
	switch {
	case !out.hasCharts() && (!out.onTerminal() || points > most):
		most = 0
	case points > most && !job.Design.IsSample():
		return nil, wrongCallf("a chart shows at most %d runs, and this grid has %d: take fewer --steps, or --samples", v.most, job.Len())
	case points > most:
		tell("note: the chart shows the first %d samples", most)
	}
	if err := out.begin(v.layout.Columns); err != nil {
		return nil, err
	}
	done, hasTables, worthDrawing := 0, out.hasTables(), false
	rows := out.rows(ctx)
	show := func(run batch.Run) error {
		if run.Stat == "" || run.Stat == "mean" { // which stands for its point in the text and the chart
			if done%points < most {
				drawn, worthDrawing = append(drawn, run), worthDrawing || run.Err == nil
			}
			done++
			if out.isText() {
				v.count(run)
			}
		}
		if !hasTables {
			return nil
		}
		return v.layout.Write(rows, run)
	}
	e, stop := c.newEnsemble(job), showProgress(job.Progress, out)
	err = job.Each(ctx, func(run batch.Run) error {
		c.troubles.Add(run)
		e.TellNotes(run)
		if !c.summarised() {
			return show(run)
		}
		summary, _ := e.Add(run)
		for _, stat := range summary.Stats {
			if err := show(stat); err != nil {
				return err
			}
		}
		return nil
	})
	stop()
	if !worthDrawing {
		drawn = nil
	}
	return drawn, err
}
