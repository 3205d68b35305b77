package kermack

import (
	"github.com/kermack/kermack/internal/epi/score"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/ui/wording"
)

// ScoreOptions says which forecasts to score, and how to read the truth. The zero value suits a hub's files.
type ScoreOptions struct {
	Location, Target string // "" for all
	Truth            DataOptions
}

// Score is the mean over N forecasts. A figure is NaN if any of them lacks the quantiles that it needs.
type Score struct {
	N                      int
	WIS                    float64 // the weighted interval score; lower is better
	Coverage50, Coverage95 float64 // the share of truths in the central interval
	MAE                    float64 // of the median
}

// Scores judges a file of forecasts.
type Scores struct {
	Score
	Horizons map[string]Score
	NoTruth  int // the number of forecasts left out
	Notes    []string
}

// ScoreForecasts scores a hubverse file of quantiles against a file of what came to pass. docs/surveillance.md has the rules.
func ScoreForecasts(forecastPath, truthPath string, o ScoreOptions) (_ *Scores, err error) {
	forecast, truth := score.File{Name: forecastPath}, score.File{Name: truthPath}
	if forecast.Raw, err = load.Data(forecastPath); err != nil {
		return nil, err
	}
	if truth.Raw, err = load.Data(truthPath); err != nil {
		return nil, err
	}
	e, err := score.Evaluate(forecast, truth, score.Options{Location: o.Location, Target: o.Target, Truth: o.Truth.selection()})
	if err != nil {
		return nil, err
	}
	scores := &Scores{Score(e.Overall()), map[string]Score{}, e.Unscored(), e.Notes.Say(wording.Flags)}
	for _, p := range e.By(score.Horizon) {
		scores.Horizons[p.Label] = Score(p.Summary)
	}
	return scores, nil
}
