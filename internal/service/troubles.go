package service

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/kermack/kermack/internal/cluster/shard"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// Troubles counts what went wrong in many runs, to be told at their end. Shards store it.
type Troubles shard.Troubles

// add counts a run.
func (t *Troubles) add(run Run, wording option.Wording) {
	t.Runs++
	measures := run.Request.Measures
	for k, isRising := range run.Rising {
		if isRising && slices.Index(measures, measures[k]) == k { // a measure that is plotted is there twice
			if t.Rising == nil {
				t.Rising = map[string]int{}
			}
			t.Rising[measures[k].Name]++
		}
	}
	if run.Err == nil {
		return
	}
	t.Failed++
	if t.Failed <= shard.MaxFailures {
		t.Failures = append(t.Failures, describeFailure(run, t.Failed == 1, wording))
	}
}

// describeFailure says which run failed, and why. Only the first shows the line of the model and the hint.
func describeFailure(run Run, inFull bool, wording option.Wording) string {
	cause := run.Err
	if !inFull {
		cause = note.FirstLine(cause)
	}
	which := "the run"
	if run.IsStochastic() || run.Drawn {
		which = fmt.Sprint("run ", run.Serial())
	}
	exact := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	return fmt.Sprintf("%s of %s with %s failed: %s", which, run.Request.Scenario.Name, run.DescribePoint(exact), note.Say(cause, wording))
}

// Notes tells the troubles.
func (t *Troubles) Notes() (notes note.List) {
	for _, failure := range t.Failures {
		notes = append(notes, note.Warnf(note.FailedRuns, "%s", failure))
	}
	if t.Failed > 0 && t.Err() == nil {
		notes.Add(note.Warnf(note.FailedRuns, "%d of %d runs failed; they have no results, and are left out of any summary", t.Failed, t.Runs))
	}
	for _, name := range slices.Sorted(maps.Keys(t.Rising)) {
		notes.Add(stillRising("in %d of %d runs, %s", t.Rising[name], t.Runs, name))
	}
	return notes
}

// ErrAllFailed is the error of runs of which none gave a result.
var ErrAllFailed = errors.New("every run failed")

// Err is ErrAllFailed, or nil.
func (t *Troubles) Err() error {
	if t.Failed > 0 && t.Failed == t.Runs {
		return ErrAllFailed
	}
	return nil
}
