package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/ui/present"
)

type scoreCommand struct {
	data             dataFlags
	out              outFlags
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
	c.data.register(command)
	c.out.register(command, outsHelp)
	return command
}

func (c *scoreCommand) run(ctx context.Context, forecastPath, truthPath string) error {
	if err := c.data.selection.Check(); err != nil {
		return err
	}
	out, err := c.out.open([]string{forecastPath, truthPath})
	if err != nil {
		return err
	}
	defer out.discard()
	scores, err := interruptible(ctx, func() (_ *service.Scores, err error) {
		request := service.ScoreRequest{Location: c.location, Target: c.target, Selection: c.data.selection}
		if request.Forecasts, err = readDataFile(forecastPath); err != nil {
			return nil, err
		}
		if request.Truth, err = readDataFile(truthPath); err != nil {
			return nil, err
		}
		return newCaller(out).Score(request)
	})
	if err != nil {
		return err
	}
	return out.answer(present.Scores{Evaluation: scores.Evaluation, Name: dataName(forecastPath)}, 0)
}
