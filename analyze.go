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
	R0Controlled, StillToCome                    float64
	// DiseaseFree has the people in each state, and in each of its cells, such as "S[child]". It is nil if the model leaves that in doubt.
	DiseaseFree map[string]float64
	// Strains has the figures of each strain, if there are several.
	Strains []Strain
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
	if options.Period != 0 {
		request.Period = new(exactly(options.Period))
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
		R0Controlled:   r.R0Controlled,
		StillToCome:    r.StillToCome,
		DiseaseFree:    peopleByName(r.DiseaseFree),
		Elasticities:   map[string]float64{},
		Formula:        r.Formula,
		Notes:          sentences(analysis.Notes),
		Remarks:        remarks(analysis.Notes),
	}
	for _, e := range r.Elasticities {
		a.Elasticities[e.Name] = e.Value
	}
	for _, s := range r.Strains {
		a.Strains = append(a.Strains, Strain{
			Name: s.Name, Present: s.Present, R0: s.R0, HerdImmunity: s.HerdImmunity,
			Rt: s.Rt, GrowthRate: s.GrowthRate, DoublingTime: s.DoublingTime, GenerationTime: s.GenerationTime,
		})
	}
	return a, nil
}

// Strain has the figures of one of several strains. While it is not present, its Rt and growth are those that it would have if it were brought in.
type Strain struct {
	Name                                         string
	Present                                      bool
	R0, HerdImmunity                             float64
	Rt, GrowthRate, DoublingTime, GenerationTime float64
}

func peopleByName(states []service.StateValues) map[string]float64 {
	if states == nil {
		return nil
	}
	people := map[string]float64{}
	for _, v := range states {
		people[v.State.Name] = v.Total
		for cell, count := range v.Cells {
			people[v.State.Shape.CellName(v.State.Name, cell)] = count
		}
	}
	return people
}
