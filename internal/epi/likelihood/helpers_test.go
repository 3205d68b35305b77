package likelihood

import (
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/lang/model"
)

// readRun matches a model with a series, runs it, and returns a Reader that has read the run.
func readRun(t *testing.T, m *model.Model, s *data.Series) (*Observer, *Reader) {
	t.Helper()
	columns, _, err := Match(m, s)
	epitest.Check(t, err)
	job := &batch.Job{Model: m, Scenarios: m.Scenarios[:1]}
	observer := NewObserver(job, columns)
	run, err := job.Mean(t.Context())
	epitest.Check(t, err)
	reader := observer.Reader(run.Plan)
	reader.Read(run.Rows)
	return observer, reader
}

// arrivals is a model in which X grows by 3 a day from 0. It lacks only an observation.
const arrivals = "state X; flow f: -> X = 3; time 0 to 4;"
