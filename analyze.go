package kermack

import (
	"context"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/text/note"
)

// Analysis is what follows from a model's next-generation matrix. docs/analysis.md
// defines each figure. One that has no meaning for the model is NaN, and a note says why.
type Analysis struct {
	R0, HerdImmunity, FinalSize                  float64
	Rt, GrowthRate, DoublingTime, GenerationTime float64
	// Elasticities has d ln R0 / d ln parameter.
	Elasticities map[string]float64
	// Formula is R0 in the parameters, if the model is small enough to have a short one.
	Formula string
	Notes   []string
	Remarks []Note
}

// Analyze derives the reproduction numbers. Rt and the figures beside it are those of the
// start, or of the one time in options.At.
func (m *Model) Analyze(ctx context.Context, options Options) (*Analysis, error) {
	request := service.AnalyzeRequest{Setup: options.setup(m.model)}
	if len(options.At) > 1 {
		return nil, newError(note.Errorf(note.Usage, "an analysis is of one time").Hintf("Run with Options.Rt gives many"))
	}
	if len(options.At) == 1 {
		request.At = new(exactly(options.At[0]))
	}
	analysis, err := options.caller().Analyze(ctx, request)
	if err != nil {
		return nil, newError(err)
	}
	r := analysis.Reports[0]
	a := &Analysis{
		R0:             r.R0,
		HerdImmunity:   r.HerdImmunity,
		FinalSize:      r.FinalSize,
		Rt:             r.Rt,
		GrowthRate:     r.GrowthRate,
		DoublingTime:   r.DoublingTime,
		GenerationTime: r.GenerationTime,
		Elasticities:   map[string]float64{},
		Formula:        r.Formula,
		Notes:          sentences(analysis.Notes),
		Remarks:        remarks(analysis.Notes),
	}
	for _, e := range r.Elasticities {
		a.Elasticities[e.Name] = e.Value
	}
	return a, nil
}
