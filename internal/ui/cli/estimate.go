package cli

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/ui/present"
)

type estimateCommand struct {
	data                           dataFlags
	out                            outFlags
	contacts, incubation, recovery float64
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
		RunE: func(command *cobra.Command, args []string) error {
			return c.run(command.Context(), command.Flags(), args[0])
		},
	}
	f := command.Flags()
	f.Float64Var(&c.contacts, "contacts", 0, "the `NUMBER` of contacts that a person has in a day")
	f.Float64Var(&c.incubation, "incubation", 0, "the mean `DAYS` from infection to onset")
	f.Float64Var(&c.recovery, "recovery", 0, "the `RATE` of recovery, a day")
	c.data.register(command)
	c.out.register(command, outsHelp)
	return command
}

func (c *estimateCommand) run(ctx context.Context, flags *pflag.FlagSet, path string) error {
	request := service.GrowthRequest{
		Contacts:   given(flags, "contacts", c.contacts),
		Incubation: given(flags, "incubation", c.incubation),
		Recovery:   given(flags, "recovery", c.recovery),
	}
	if err := request.Check(); err != nil {
		return err
	}
	out, err := c.out.open([]string{path})
	if err != nil {
		return err
	}
	defer out.discard()
	series, err := c.data.read(ctx, path, service.ForGrowth())
	if err != nil {
		return err
	}
	growth, err := newCaller(out).EstimateGrowth(series, request)
	if err != nil {
		return err
	}
	return out.answer(present.NewGrowth(growth, dataName(path)), 0)
}
