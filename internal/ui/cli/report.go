package cli

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/shell"
	"github.com/kermack/kermack/internal/ui/report"
)

type reportCommand struct {
	common
	plot []string
	log  bool
	runs int
}

func newReport() *cobra.Command {
	var c reportCommand
	command := &cobra.Command{
		Use:   "report MODEL --out report.html",
		Short: "Write the findings, charts and model as one page to hand on",
		Example: `  kermack report pullman --out report.html
  kermack report pullman --scenario ten,ten_distancing --to 700 --plot I,D --out report.html
  kermack report boarding_school --fit fit.json --out report.html`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	f := command.Flags()
	f.StringArrayVar(&c.plot, "plot", nil, "the `LINES` to chart, as in 'I,E + I,Rt' (default: the infectious, new infections and the states)")
	f.BoolVar(&c.log, "log", false, "draw on a logarithmic scale")
	f.IntVar(&c.runs, "runs", 0, "make `N` runs of a stochastic method, or with the draws of --fit (default 1000)")
	c.register(command, "the page, as .html")
	f.Lookup("scenario").Usage = "the `NAMES` of scenarios, with commas between; the others are compared with the first (default all)"
	f.Lookup("format").Hidden = true
	return command
}

func (c *reportCommand) run(ctx context.Context, name string) error {
	if c.outs == nil || c.flags.Changed("format") || slices.ContainsFunc(c.outs, func(path string) bool { return !strings.EqualFold(filepath.Ext(path), ".html") }) {
		return wrongCallf("a report is a page, and has no other format: write it with --out report.html")
	}
	loaded, err := c.load(ctx, name)
	if err != nil {
		return err
	}
	out, err := c.openOutput(append(c.inputs, loaded.Paths...), "html")
	if err != nil {
		return err
	}
	defer out.discard()
	r := &report.Report{Source: loaded, Fit: c.fit, FitFile: c.fitFile, Log: c.log, Version: version()}
	if r.Plot, err = each(c.plot, func(text string) ([]model.Series, error) { return loaded.Series("--plot", text) }); err != nil {
		return wrongCall{err}
	}
	if r.Job, err = c.plan(loaded.Model); err != nil {
		return err
	}
	if err := c.ask(ctx, r.Job, r, out); err != nil {
		return err
	}
	tellNotes(r.Notes)
	r.Notes, r.Command = append(c.notes, r.Notes...), c.commandLine(name, r.Job)
	for _, file := range out.files {
		if err := r.Write(file); err != nil {
			return err
		}
	}
	return out.commit(r.Text)
}

func (c *reportCommand) plan(m *model.Model) (*batch.Job, error) {
	if c.scenarios == nil {
		c.scenarios = []string{"all"}
		if c.fit != nil { // what happened is what the others are compared with
			c.scenarios = []string{c.fit.Scenario.Name, "all"}
		}
	}
	job, err := c.job(m)
	switch {
	case err != nil:
		return nil, err
	case c.flags.Changed("runs") && (c.runs < 2 || c.runs > report.MaxRuns):
		return nil, wrongCallf("--runs must lie between 2 and %d", report.MaxRuns)
	case job.IsStochastic():
		c.runs = cmp.Or(c.runs, defaultDraws)
	}
	return job, (&repeats{runs: c.runs, first: 1, drawsByDefault: true}).apply(job, &c.common)
}

// commandLine writes a command that gives the same page: with the seed even if
// that was drawn, and without the threads and the file's name, which change nothing.
func (c *reportCommand) commandLine(name string, job *batch.Job) string {
	words := []string{"kermack", "report", name}
	for _, f := range givenFlags(c.flags, "out", "threads", "seed") {
		if c.flags.Lookup(f.name).NoOptDefVal == "" {
			words = append(words, "--"+f.name, f.value)
		} else if f.value == "true" {
			words = append(words, "--"+f.name)
		}
	}
	if job.IsStochastic() {
		words = append(words, "--seed", strconv.FormatUint(job.Seed, 10))
	}
	return shell.Line(words...) + " --out report.html"
}
