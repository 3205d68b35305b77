package sensitivity

import (
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/epitest"
)

// decay is a model in which X is start × exp(−k t).
const decay = "param k = 0.5 in [0, 1]; param start = 100; state X = start; flow loss: X -> = k * X; time 0 to 4"

// newStudy returns a study of 4096 samples that is ready for Design.
func newStudy(t *testing.T, method, text, measure string, vary ...string) *Study {
	t.Helper()
	m := epitest.Model(t, text)
	s := &Study{Job: &batch.Job{Model: m, Scenarios: m.Scenarios[:1]}, Method: method, Samples: 4096}
	var err error
	s.Measure, err = m.ParseMeasure("measure", measure)
	epitest.Check(t, err)
	s.Factors, err = ParseFactors(m, "vary", vary, method)
	epitest.Check(t, err)
	return s
}

func answer(t *testing.T, s *Study) error {
	t.Helper()
	epitest.Check(t, s.Design())
	epitest.Check(t, s.Job.Prepare())
	return s.Answer(t.Context())
}
