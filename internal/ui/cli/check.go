package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/present"
)

type checkCommand struct{ common }

func newCheck() *cobra.Command {
	var c checkCommand
	command := &cobra.Command{
		Use:     "check MODEL",
		Short:   "Report a model's errors and warnings, and show it as understood",
		Example: "  kermack check mine.epi\n  kermack check pullman --out diagram.svg --out equations.tex",
		Args:    oneModel,
		RunE:    func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	c.register(command, "the flow diagram as .svg, .png or .pdf, the equations as .tex, or the model's parts as a table")
	return command
}

func (c *checkCommand) run(ctx context.Context, name string) error {
	m, out, err := c.open(ctx, name, "tex")
	if err != nil {
		return err
	}
	defer out.discard()
	if err := c.tryStart(ctx, m); err != nil {
		return err
	}
	if out.hasCharts() {
		diagram, err := present.Diagram(m)
		if err == nil {
			err = out.draw(diagram)
		}
		if err != nil {
			return err
		}
	}
	for _, file := range out.filesOf("tex") {
		if _, err := io.WriteString(file, present.LaTeX(m)); err != nil {
			return err
		}
	}
	if err := out.table(entryTable(present.Describe(m))); err != nil {
		return err
	}
	return out.commit(func() string { return present.DescribeText(m) })
}

// tryStart runs the first instant of each scenario, to find what only values can show: a negative start, a division by zero.
func (c *checkCommand) tryStart(ctx context.Context, m *model.Model) error {
	if c.scenarios == nil {
		c.scenarios = []string{"all"}
	}
	job, err := c.job(m)
	if err == nil {
		err = c.prepare(job)
	}
	if err != nil {
		return err
	}
	job.End = new(m.Time.Start + 1e-6*min(m.Time.Every, m.Time.End-m.Time.Start))
	job.AskForColumns()
	if err := job.Prepare(); err != nil {
		return err
	}
	return job.Each(ctx, func(run batch.Run) error { return present.Failure(run) })
}

func entryTable(entries []present.Entry) (t table.Table) {
	for _, name := range []string{"kind", "name", "definition", "note"} {
		t.Columns = append(t.Columns, table.Column{Name: name, Kind: table.Text})
	}
	for _, e := range entries {
		t.Add(e.Kind, e.Name, e.Definition, e.Note)
	}
	return t
}
