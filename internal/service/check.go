package service

import (
	"context"

	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/text/note"
)

// Check runs the first instant of each scenario, to find what only values can show, such as a negative start or a division by zero.
func (c Caller) Check(ctx context.Context, setup Setup) (note.List, error) {
	if setup.Scenarios == nil {
		setup.Scenarios = []string{"all"}
	}
	call := c.beginWith(setup)
	job, err := call.newJob(ownMethod)
	if err != nil {
		return nil, err
	}
	if err := call.prepare(job); err != nil { // which checks the options against the whole run
		return nil, err
	}
	job.End = new(ngm.FirstInstant(job.Model.Time))
	job.RecordColumns()
	if err := job.Prepare(); err != nil {
		return nil, err
	}
	return call.notes, job.Each(ctx, failureOf)
}
