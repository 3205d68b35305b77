package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/epi/score"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

type scoreCommand struct {
	dataFlags
	outFlags
	location, target string
}

func newScore() *cobra.Command {
	var c scoreCommand
	command := &cobra.Command{
		Use:   "score FORECAST TRUTH",
		Short: "Score a hubverse file of quantile forecasts against what came to pass",
		Long: `Score a hubverse file of quantile forecasts against what came to pass.
TRUTH is a hub's target data or, for forecasts of one location, any file that the data flags can read.`,
		Example: `  kermack score forecast.csv target-data.csv --out scores.png
  kermack score forecast.csv counties.csv --where Admin2=Whitman --cumulative value --weekly`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 || args[0] == "-" && args[1] == "-" {
				return errors.New("name two files, the forecast and then the truth; one may be - for standard input")
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0], args[1]) },
	}
	command.Flags().StringVar(&c.location, "location", "", "score only the forecasts of this `LOCATION`")
	command.Flags().StringVar(&c.target, "target", "", "score only the forecasts of this `TARGET`")
	c.dataFlags.register(command)
	c.outFlags.register(command, outsHelp)
	return command
}

func (c *scoreCommand) run(ctx context.Context, forecastPath, truthPath string) error {
	if err := c.selection.Check(); err != nil {
		return wrongCall{err}
	}
	out, err := c.openOutput([]string{forecastPath, truthPath})
	if err != nil {
		return err
	}
	defer out.discard()
	e, err := awaitData(ctx, func() (_ *score.Evaluation, err error) {
		forecast, truth := score.File{Name: dataName(forecastPath)}, score.File{Name: dataName(truthPath)}
		if forecast.Raw, err = dataBytes(forecastPath); err != nil {
			return nil, err
		}
		if truth.Raw, err = dataBytes(truthPath); err != nil {
			return nil, err
		}
		return score.Evaluate(forecast, truth, score.Options{Location: c.location, Target: c.target, Truth: c.selection})
	})
	if err != nil {
		return err
	}
	tellNotes(e.Notes.Say(wording.Flags))
	return out.answer(present.Scores{Evaluation: e, Name: dataName(forecastPath)}, 0)
}
