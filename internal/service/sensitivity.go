package service

import (
	"cmp"
	"context"
	"strings"

	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/sensitivity"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
	"github.com/kermack/kermack/internal/text/spell"
)

// SensitivityRequest asks which parameters matter to a measure.
type SensitivityRequest struct {
	Setup
	Measure string   // a name or a formula; by default the model's one measure
	Vary    []string // as in a sweep; by default every parameter with a range
	By      string   // sobol, prcc or local
	Samples *int
	Runs    *int // whose mean counts at each point
}

// Sensitivity is a study that has been run.
type Sensitivity struct {
	Study *sensitivity.Study
	Notes note.List
}

// Sensitivity answers a request.
func (c Caller) Sensitivity(ctx context.Context, r SensitivityRequest) (*Sensitivity, error) {
	r.OneScenario = true
	call := c.beginWith(r.Setup)
	job, err := call.newAveragedJob(r.Runs)
	if err != nil {
		return nil, err
	}
	study := &sensitivity.Study{Job: job, Method: cmp.Or(strings.ToLower(r.By), DefaultSensitivityBy), Samples: valueOr(r.Samples, DefaultSensitivitySamples)}
	if study.Samples < 1 {
		return nil, usagef("%v must be above 0", option.Samples)
	}
	if study.Measure, err = c.studiedMeasure(r.Model, r.Measure); err != nil {
		return nil, note.AsUsage(err)
	}
	if study.Factors, err = sensitivity.ParseFactors(job.Model, c.name(option.Vary), r.Vary, study.Method); err != nil {
		return nil, note.AsUsage(err)
	}
	if study.Method != sensitivity.Local {
		job.Seed = call.seed()
	}
	if err := call.ask(ctx, job, study); err != nil {
		return nil, err
	}
	call.note(study.Notes...)
	factors := study.Factors
	if study.Method == sensitivity.Local { // which is of the model as it stands
		factors = nil
	}
	call.noteUnlessTold(typicalPeakNotes(ctx, job, factors, sim.WatchMeasures))
	return &Sensitivity{Study: study, Notes: call.notes}, nil
}

func (c Caller) studiedMeasure(m *Model, text string) (*Symbol, error) {
	switch {
	case text != "":
		return m.ParseMeasure(c.name(option.Measure), text)
	case len(m.Measures) == 1:
		return m.Measures[0], nil
	}
	choices := append(model.Names(m.Measures), "'peak("+m.Lead().Name+")'")
	return nil, usagef("say what matters with %v", option.Measure).Hintf("%s or another expression", spell.List(choices))
}
