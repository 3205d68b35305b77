package service

import (
	"github.com/kermack/kermack/internal/epi/score"
	"github.com/kermack/kermack/internal/text/note"
)

// ScoreRequest asks how good some forecasts were.
type ScoreRequest struct {
	Forecasts        File // of quantiles, in the hubverse's layout
	Truth            File
	Location, Target string    // "" for all
	Selection        Selection // from the truth
}

// Scores is forecasts that have been set against the truth.
type Scores struct {
	Evaluation *score.Evaluation
	Notes      note.List
}

// Score answers a request.
func (c Caller) Score(r ScoreRequest) (*Scores, error) {
	forecasts, truth := score.File{Name: r.Forecasts.Name, Raw: r.Forecasts.Bytes}, score.File{Name: r.Truth.Name, Raw: r.Truth.Bytes}
	evaluation, err := score.Evaluate(forecasts, truth, score.Options{Location: r.Location, Target: r.Target, Truth: r.Selection})
	if err != nil {
		return nil, err
	}
	return &Scores{Evaluation: evaluation, Notes: c.begin(evaluation.Notes).notes}, nil
}

// ByHorizon gives the scores at each horizon.
func (s *Scores) ByHorizon() []score.Part { return s.Evaluation.By(score.Horizon) }
