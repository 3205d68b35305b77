package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/fit"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/text/spell"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/present"
)

type forecastCommand struct {
	common
	horizon   float64
	columns   []string
	hub, log  bool
	layout    present.Hub
	reference string
}

func newForecast() *cobra.Command {
	var c forecastCommand
	command := &cobra.Command{
		Use:   "forecast MODEL --fit fit.json --horizon DAYS",
		Short: "Predict the data to come, from a fit",
		Example: `  kermack fit boarding_school boarding_school.csv --until 1978-01-28 --by mcmc --out fit.json
  kermack forecast boarding_school --fit fit.json --horizon 7 --out forecast.png
  kermack forecast boarding_school --fit fit.json --horizon 7 --hub --target 'in bed' --location school --out hub.csv`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	f := command.Flags()
	f.Float64Var(&c.horizon, "horizon", 0, "how many `DAYS` past the data's last row (default: four of its periods)")
	f.StringArrayVar(&c.columns, "column", nil, "forecast only this `COLUMN` (repeatable; default: all that were fitted)")
	f.BoolVar(&c.hub, "hub", false, "write the layout of the hubverse's forecast hubs")
	f.StringVar(&c.layout.Target, "target", "", "with --hub, the `NAME` of the target (default: the column's)")
	f.StringVar(&c.layout.Location, "location", "all", "with --hub, the `CODE` of the location")
	f.StringVar(&c.reference, "reference-date", "", "with --hub, the `DATE` of horizon 0 (default: that of the data's last row)")
	f.BoolVar(&c.log, "log", false, "draw on a logarithmic scale")
	c.register(command, outsHelp)
	f.Lookup("to").Hidden = true
	f.Lookup("fit").Usage = "the `FILE` that fit --out fit.json wrote"
	return command
}

func (c *forecastCommand) run(ctx context.Context, name string) error {
	switch {
	case c.fitPath == "":
		return wrongCallf("a forecast needs --fit fit.json, which fit --out fit.json writes")
	case c.flags.Changed("to"):
		return wrongCallf("a forecast ends at its --horizon, not at --to")
	case !c.hub && slices.ContainsFunc([]string{"target", "location", "reference-date"}, c.flags.Changed):
		return wrongCallf("--target, --location and --reference-date need --hub")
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
	columns, err := c.future()
	if err != nil {
		return wrongCall{err}
	}
	job.Seed = c.chosenSeed()
	for _, s := range job.Scenarios {
		if !c.fit.KeepsThePast(ctx, m, s) {
			tell("note: in %s, a rule or --set changes days that the data cover: this is what might have been, and does not go on from the last data. To act from now on, write a scenario with from", s.Name)
		}
	}
	f := present.Forecast{Fit: c.fit, Settings: c.settings}
	if f.Predictions, err = c.fit.Forecast(ctx, job, columns); err != nil {
		return err
	}
	t := f.Table()
	if c.hub {
		t = f.HubTable(c.layout)
	}
	if err := out.table(t); err != nil {
		return err
	}
	var figure *chart.Figure
	if out.hasCharts() || out.onTerminal() {
		figure, err = c.figure(ctx, job, f.Predictions)
	}
	if err := out.drawFigure(figure, err); err != nil {
		return err
	}
	return out.commit(func() string { return f.Text() + out.sketch(figure, 0) })
}

func (c *forecastCommand) future() (columns []likelihood.Column, err error) {
	if !c.flags.Changed("horizon") {
		c.horizon = 4 * c.fit.Period()
	}
	if columns, err = c.fit.Future(c.horizon); err != nil {
		return nil, err
	}
	var names []string
	for _, column := range columns {
		names = append(names, column.Name)
	}
	for _, name := range c.columns {
		if !slices.Contains(names, name) {
			return nil, wrongCallf("--column %s was not fitted: %s", name, spell.Hint(name, names))
		}
	}
	columns = slices.DeleteFunc(columns, func(column likelihood.Column) bool {
		return c.columns != nil && !slices.Contains(c.columns, column.Name)
	})
	if c.fit.Data.Period == 0 {
		tell("note: the data have no regular spacing, so the forecast is daily")
	}
	c.layout.Reference = c.fit.LastTime()
	if c.reference != "" {
		c.layout.Reference, err = c.fit.Model.Number("--reference-date", c.reference)
	}
	if err == nil && c.hub {
		err = c.layout.Check(c.fit, len(columns))
	}
	return columns, err
}

func (c *forecastCommand) figure(ctx context.Context, job *batch.Job, forecasts []fit.Prediction) (*chart.Figure, error) {
	fitted, err := c.fit.Fitted(ctx, c.threads)
	if err != nil {
		return nil, err
	}
	fitted = slices.DeleteFunc(fitted, func(past fit.Prediction) bool {
		return !slices.ContainsFunc(forecasts, func(future fit.Prediction) bool { return future.Name == past.Name })
	})
	figure, err := present.Fit{Fit: c.fit}.Figure(fitted, forecasts, present.Alone(ctx, job), c.log)
	if err == nil && c.settings != nil {
		figure.Subtitle += "; the forecast has " + strings.Join(c.settings, ", ")
	}
	return figure, err
}
