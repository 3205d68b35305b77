package kermack

import "github.com/kermack/kermack/internal/service"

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
	Remarks  []Note
}

// ScoreForecasts scores a hubverse file of quantiles against a file of what came to pass. docs/surveillance.md has the rules.
func ScoreForecasts(forecastPath, truthPath string, o ScoreOptions) (_ *Scores, err error) {
	request := service.ScoreRequest{Location: o.Location, Target: o.Target, Selection: o.Truth.selection()}
	if request.Forecasts, err = service.ReadFile(forecastPath, nil); err != nil {
		return nil, newError(err)
	}
	if request.Truth, err = service.ReadFile(truthPath, nil); err != nil {
		return nil, newError(err)
	}
	result, err := Options{}.caller().Score(request)
	if err != nil {
		return nil, newError(err)
	}
	scores := &Scores{
		Score:    Score(result.Evaluation.Overall()),
		Horizons: map[string]Score{},
		NoTruth:  result.Evaluation.Unscored(),
		Notes:    sentences(result.Notes),
		Remarks:  remarks(result.Notes),
	}
	for _, part := range result.ByHorizon() {
		scores.Horizons[part.Label] = Score(part.Summary)
	}
	return scores, nil
}
