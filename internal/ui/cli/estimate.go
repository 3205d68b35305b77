package cli

import (
	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/epi/incidence"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/present"
)

type estimateCommand struct {
	dataFlags
	outFlags
	assumed incidence.Assumptions
}

func newEstimate() *cobra.Command {
	var c estimateCommand
	command := &cobra.Command{
		Use:   "estimate FILE",
		Short: "Estimate growth and doubling time from early counts, with no model",
		Long: `Estimate growth and doubling time by Poisson regression of the column cases, or else active, on time.
With the daily columns active and removed, and --contacts, --incubation and --recovery, add Zhang's rates for an SEIR model.`,
		Example: `  kermack estimate cases.csv --column cases=new_positives --until 2020-03-08 --out growth.png
  kermack estimate early.csv --contacts 10 --incubation 14 --recovery 0.04`,
		Args: oneDataFile,
		RunE: func(_ *cobra.Command, args []string) error { return c.run(args[0]) },
	}
	f := command.Flags()
	f.Float64Var(&c.assumed.Contacts, "contacts", 0, "the `NUMBER` of contacts that a person has in a day")
	f.Float64Var(&c.assumed.Incubation, "incubation", 0, "the mean `DAYS` from infection to onset")
	f.Float64Var(&c.assumed.Recovery, "recovery", 0, "the `RATE` of recovery, a day")
	c.dataFlags.register(command)
	c.outFlags.register(command, outsHelp)
	return command
}

func (c *estimateCommand) run(path string) error {
	withRates, err := c.asksForRates()
	if err != nil {
		return err
	}
	out, err := c.openOutput([]string{path})
	if err != nil {
		return err
	}
	defer out.discard()
	c.selection.Levels = []string{incidence.Active, incidence.Removed}
	series, err := c.read(path, incidence.Cases, incidence.Active, incidence.Removed)
	if err != nil {
		return err
	}
	g := present.Growth{Data: present.Series{Series: series, Name: dataName(path)}}
	if g.Growth, err = incidence.EstimateGrowth(series); err == nil && withRates {
		g.Rates, err = incidence.EstimateRates(series, c.assumed)
	}
	if err != nil {
		return err
	}
	if !withRates && series.Column(incidence.Active) != nil && series.Column(incidence.Removed) != nil {
		g.Notes.Add(note.Infof(note.Other, "--contacts, --incubation and --recovery would add b, b2 and gamma"))
	}
	tellNotes(g.Remarks())
	return out.answer(g, 0)
}

func (c *estimateCommand) asksForRates() (bool, error) {
	given := c.command.Flags().Changed
	switch {
	case given("contacts") && given("incubation") && given("recovery"):
		return true, asWrongCall(c.assumed.Check())
	case given("contacts") || given("incubation") || given("recovery"):
		return false, wrongCallf("b, b2 and gamma need all of --contacts, --incubation and --recovery")
	}
	return false, nil
}
