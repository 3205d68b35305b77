package kermack

import (
	"context"
	"math"

	"github.com/kermack/kermack/internal/service"
)

// Study asks which parameters matter to a measure.
type Study struct {
	Measure string   // the name of one, or an expression such as "peak(I)"
	Vary    []string // as in a Sweep; nil means every parameter with a range
	By      string   // "sobol" (the default), "prcc" or "local"
	Samples int      // 0 means 4096
	Runs    int      // of a stochastic method, whose mean counts at each point; 0 means 100
}

// Estimate is a figure with its 95% interval.
type Estimate struct{ Value, Lower, Upper float64 }

// Influence is how much one parameter matters. What the study's method does not give is NaN.
type Influence struct{ First, Total, PRCC, Elasticity Estimate }

// Sensitivity is the answer to a Study.
type Sensitivity struct {
	Parameters map[string]Influence
	Missing    int // the number of runs that gave no value
	Notes      []string
	Remarks    []Note
}

// Sensitivity answers a study, on all cores.
func (m *Model) Sensitivity(ctx context.Context, study Study, options Options) (*Sensitivity, error) {
	result, err := options.caller().Sensitivity(ctx, service.SensitivityRequest{
		Setup:   options.setup(m.model),
		Measure: study.Measure,
		Vary:    study.Vary,
		By:      study.By,
		Samples: unlessZero(study.Samples),
		Runs:    unlessZero(study.Runs),
	})
	if err != nil {
		return nil, newError(err)
	}
	s := result.Study
	answer := &Sensitivity{Parameters: map[string]Influence{}, Missing: s.Missing, Notes: sentences(result.Notes), Remarks: remarks(result.Notes)}
	for _, p := range s.Parameters {
		none := Estimate{math.NaN(), math.NaN(), math.NaN()}
		figures := map[string]Estimate{"first": none, "total": none, "prcc": none, "elasticity": none}
		for i, name := range s.IndexNames {
			figures[name] = Estimate(p.Indices[i])
		}
		answer.Parameters[p.Name] = Influence{figures["first"], figures["total"], figures["prcc"], figures["elasticity"]}
	}
	return answer, nil
}
