package cli

import (
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/ui/present"
)

type rtCommand struct {
	data               dataFlags
	out                outFlags
	window             int
	priorMean, priorSD float64
	serialPath         string
	siMean, siSD       float64
}

func newRt() *cobra.Command {
	var c rtCommand
	command := &cobra.Command{
		Use:   "rt FILE (--serial-interval FILE | --si-mean DAYS --si-sd DAYS)",
		Short: "Estimate the reproduction number over time from new cases, with no model",
		Long:  "Estimate the reproduction number over time from the column cases, by the method of Cori et al. (2013).",
		Example: `  kermack rt cases.csv --column cases=new_positives --si-mean 4.7 --si-sd 2.9 --out rt.png
  kermack rt counties.csv --where Admin2=King --column cases=value --cumulative cases --serial-interval si.csv --format csv`,
		Args: oneDataFile,
		RunE: func(command *cobra.Command, args []string) error {
			return c.run(command.Context(), command.Flags(), args[0])
		},
	}
	f := command.Flags()
	f.StringVar(&c.serialPath, "serial-interval", "", "a `FILE` with a column of days and one of their weights; day 0 must have none")
	f.Float64Var(&c.siMean, "si-mean", 0, "the mean of the serial interval, in `DAYS`")
	f.Float64Var(&c.siSD, "si-sd", 0, "its standard deviation, in `DAYS`")
	f.IntVar(&c.window, "window", service.DefaultRtWindow, "the `DAYS` over which Rt is taken to be constant")
	f.Float64Var(&c.priorMean, "prior-mean", service.DefaultRtPriorMean, "the `MEAN` of the gamma prior of Rt")
	f.Float64Var(&c.priorSD, "prior-sd", service.DefaultRtPriorSD, "the `SD` of that prior")
	c.data.register(command)
	c.out.register(command, outsHelp)
	return command
}

func (c *rtCommand) run(ctx context.Context, flags *pflag.FlagSet, path string) error {
	method, err := service.RtRequest{
		SerialInterval: c.serialPath,
		SIMean:         given(flags, "si-mean", c.siMean),
		SISD:           given(flags, "si-sd", c.siSD),
		Window:         &c.window,
		PriorMean:      &c.priorMean,
		PriorSD:        &c.priorSD,
	}.Method()
	if err != nil {
		return err
	}
	out, err := c.out.open([]string{path, c.serialPath})
	if err != nil {
		return err
	}
	defer out.discard()
	series, err := c.data.read(ctx, path, service.ForRt())
	if err != nil {
		return err
	}
	r, err := newCaller(out).EstimateRt(series, method)
	if err != nil {
		return err
	}
	const rtPanel = 1
	return out.answer(present.Reproduction{Reproduction: r.Estimate, Data: present.Series{Series: series, Name: dataName(path)}}, rtPanel)
}
