package kermack

import (
	"cmp"
	"context"
	"errors"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/ui/wording"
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
}

// Analyze derives the reproduction numbers. Rt and the figures beside it are those of the
// start, or of the one time in options.At.
func (m *Model) Analyze(ctx context.Context, options Options) (*Analysis, error) {
	var job batch.Job
	if err := m.configureEquations(&job, options, 0); err != nil {
		return nil, err
	}
	at := m.model.Time.Start
	if len(options.At) > 1 {
		return nil, errors.New("an analysis is of one time: Run with Options.Rt gives many")
	} else if len(options.At) == 1 {
		at = options.At[0]
	}
	r, err := ngm.Analyze(ctx, job.Model, job.Scenarios[0], job.Options, at)
	if err != nil {
		return nil, err
	}
	a := &Analysis{r.R0, r.HerdImmunity, r.FinalSize, r.Rt, r.GrowthRate, r.DoublingTime, r.GenerationTime, map[string]float64{}, r.Formula, r.Notes.Say(wording.Flags)}
	for _, e := range r.Elasticities {
		a.Elasticities[e.Name] = e.Value
	}
	return a, nil
}

// configureEquations is configure for a question that follows the equations, unless a method or runs ask for chance.
func (m *Model) configureEquations(job *batch.Job, o Options, runs int) error {
	err := m.configure(job, o)
	switch {
	case !job.IsStochastic():
	case o.Method == "" && runs == 0:
		job.Method = "ode"
	default:
		job.Runs = cmp.Or(runs, batch.DefaultRuns)
	}
	return err
}
