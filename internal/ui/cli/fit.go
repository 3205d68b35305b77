package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/fit"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

type fitCommand struct {
	common
	data            dataFlags
	free            []string
	by, draws       string
	ess, iterations int
	log             bool
}

func newFit() *cobra.Command {
	var c fitCommand
	command := &cobra.Command{
		Use:   "fit MODEL FILE",
		Short: "Estimate a model's parameters from data",
		Example: `  kermack fit boarding_school boarding_school.csv --out fit.png
  kermack fit boarding_school boarding_school.csv --by mcmc --out fit.json --draws draws.csv
  kermack fit mine.epi cases.csv --where county=Whitman --column cases=total --cumulative cases --weekly --free beta,E0`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return errors.New("name a model and a data file, as in: kermack fit boarding_school boarding_school.csv")
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0], args[1]) },
	}
	f := command.Flags()
	f.StringArrayVar(&c.free, "free", nil, "the `PARAMETERS` to fit, as in 'beta,mu[high],k=1:50' (default: those with a prior)")
	f.StringVar(&c.by, "by", fit.Methods[0], "`HOW` to fit: mle (maximum likelihood) or mcmc (the posterior)")
	f.IntVar(&c.ess, "ess", fit.DefaultESS, "the effective sample `SIZE` that mcmc must reach")
	f.IntVar(&c.iterations, "iterations", fit.DefaultIterations, "stop each chain of mcmc after `N` iterations")
	f.StringVar(&c.draws, "draws", "", "write the draws to a `FILE`, as a table for R's posterior package or ArviZ")
	f.BoolVar(&c.log, "log", false, "draw on a logarithmic scale")
	c.data.register(command)
	c.registerForOneScenario(command, "the whole fit as .json, the estimates as .csv, .parquet or .xlsx, or a chart as .svg, .png or .pdf")
	for _, name := range []string{"fit", "to"} {
		f.Lookup(name).Hidden = true
	}
	return command
}

func (c *fitCommand) run(ctx context.Context, name, path string) error {
	if c.fitPath != "" {
		return wrongCallf("fit takes no --fit: --out fit.json saves one")
	}
	c.inputs = []string{path}
	m, out, err := c.open(ctx, name)
	if err != nil {
		return err
	}
	defer out.discard()
	drawsOut, err := c.openDraws()
	if err != nil {
		return err
	}
	defer drawsOut.discard()
	p, err := c.problem(m, path)
	if err != nil {
		return err
	}
	told := len(p.Notes)
	tellNotes(p.Notes.Say(wording.Flags))
	if err := c.ask(ctx, p.Job, p, out); err != nil {
		return err
	}
	for _, note := range p.Notes[told:].Say(wording.Flags) {
		tell("warning: %s", note)
	}
	return c.show(ctx, p, out, drawsOut)
}

func (c *fitCommand) openDraws() (*output, error) {
	flags := outFlags{format: "text"}
	if c.draws != "" {
		flags.outs = []string{c.draws}
	}
	out, err := flags.openOutput(c.inputs)
	if err == nil && (out.hasCharts() || slices.Contains(c.outs, c.draws)) {
		out.discard()
		return nil, wrongCallf("--draws takes a file of its own, for a table: .%s", strings.Join(tableFormats, ", ."))
	}
	return out, err
}

func (c *fitCommand) problem(m *model.Model, path string) (p *fit.Problem, err error) {
	p = &fit.Problem{Method: strings.ToLower(c.by), ESS: c.ess, Iterations: c.iterations}
	if p.Job, err = c.job(m); err != nil {
		return nil, err
	}
	c.preferEquations(p.Job)
	if err := inOneScenario(p.Job); err != nil {
		return nil, err
	}
	c.data.selection.Levels = likelihood.Levels(m)
	series, err := c.data.read(path, likelihood.Wanted(m)...)
	if err != nil {
		return nil, err
	}
	if err := p.Match(series); err != nil {
		return nil, err
	}
	if p.Free, err = fit.ParseFree(m, "--free", c.free); err != nil {
		return nil, wrongCall{err}
	}
	p.Job.Seed = c.chosenSeed()
	return p, nil
}

func (c *fitCommand) show(ctx context.Context, p *fit.Problem, out, drawsOut *output) (err error) {
	f, draws := present.Fit{Fit: p.Fit}, p.Sample
	if draws == nil {
		draws = p.Draws
	}
	if err := out.report(f.Record(), f.Table()); err != nil {
		return err
	}
	if c.draws != "" {
		if err := drawsOut.table(f.DrawsTable(draws)); err != nil {
			return err
		}
	}
	var figure *chart.Figure
	if out.hasCharts() || out.onTerminal() {
		figure, err = f.Figure(p.Predictions, nil, present.Alone(ctx, &batch.Job{Model: p.Estimated(), Scenarios: p.Job.Scenarios, Options: p.Job.Options}), c.log)
	}
	if err := out.drawFigure(figure, err); err != nil {
		return err
	}
	if err := out.commit(func() string { return f.Text() + out.sketch(figure, 0) }); err != nil {
		return err
	}
	if err := drawsOut.commit(func() string { return "" }); err != nil {
		return fmt.Errorf("the fit is written, but not its draws: %w", err)
	}
	return nil
}
