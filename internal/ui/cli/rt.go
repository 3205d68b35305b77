package cli

import (
	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/epi/incidence"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

type rtCommand struct {
	dataFlags
	outFlags
	method       incidence.Cori
	serialPath   string
	siMean, siSD float64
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
		RunE: func(_ *cobra.Command, args []string) error { return c.run(args[0]) },
	}
	f := command.Flags()
	f.StringVar(&c.serialPath, "serial-interval", "", "a `FILE` with a column of days and one of their weights; day 0 must have none")
	f.Float64Var(&c.siMean, "si-mean", 0, "the mean of the serial interval, in `DAYS`")
	f.Float64Var(&c.siSD, "si-sd", 0, "its standard deviation, in `DAYS`")
	f.IntVar(&c.method.Window, "window", incidence.DefaultWindow, "the `DAYS` over which Rt is taken to be constant")
	f.Float64Var(&c.method.PriorMean, "prior-mean", incidence.DefaultPriorMean, "the `MEAN` of the gamma prior of Rt")
	f.Float64Var(&c.method.PriorSD, "prior-sd", incidence.DefaultPriorSD, "the `SD` of that prior")
	c.dataFlags.register(command)
	c.outFlags.register(command, outsHelp)
	return command
}

func (c *rtCommand) run(path string) (err error) {
	if err := c.method.Check(); err != nil {
		return wrongCall{err}
	}
	if c.method.Serial, err = c.serial(); err != nil {
		return err
	}
	out, err := c.openOutput([]string{path, c.serialPath})
	if err != nil {
		return err
	}
	defer out.discard()
	series, err := c.read(path, incidence.Cases)
	if err != nil {
		return err
	}
	r, err := c.method.Estimate(series)
	if err != nil {
		return err
	}
	tellNotes(r.Notes.Say(wording.Flags))
	return out.answer(present.Reproduction{Reproduction: r, Data: present.Series{Series: series, Name: dataName(path)}}, 1)
}

func (c *rtCommand) serial() (incidence.Serial, error) {
	hasMean, hasSD := c.command.Flags().Changed("si-mean"), c.command.Flags().Changed("si-sd")
	switch {
	case hasMean != hasSD || hasMean == (c.serialPath != ""):
		return incidence.Serial{}, wrongCallf("give the serial interval either as --serial-interval FILE, or as both --si-mean and --si-sd")
	case hasMean:
		serial, err := incidence.GammaSerial(c.siMean, c.siSD)
		return serial, asWrongCall(err)
	}
	raw, err := load.Data(c.serialPath)
	if err != nil {
		return incidence.Serial{}, err
	}
	return incidence.ReadSerial(c.serialPath, raw)
}
