package present

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/syntax"
)

// Troubles gathers what went wrong in many runs, to be told at their end. Shards store it.
type Troubles struct {
	Runs     int            `json:"runs"`
	Failed   int            `json:"failed,omitempty"`
	Failures []string       `json:"failures,omitempty"` // the first of them
	Rising   map[string]int `json:"rising,omitempty"`   // the number of runs, by measure
}

const mostFailuresTold = 20

// Add counts a run.
func (t *Troubles) Add(run batch.Run) {
	t.Runs++
	for k, rising := range run.Rising {
		if measures := run.Request.Measures; rising && slices.Index(measures, measures[k]) == k {
			t.addRising(measures[k].Name, 1)
		}
	}
	if run.Err == nil {
		return
	}
	t.Failed++
	if t.Failed <= mostFailuresTold {
		cause := run.Err.Error()
		if d, ok := errors.AsType[*syntax.Diagnostic](run.Err); ok && t.Failed > 1 {
			cause = d.Brief()
		}
		exact := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
		which := "the run"
		if run.IsStochastic() || run.Drawn {
			which = fmt.Sprint("run ", run.Number)
		}
		t.Failures = append(t.Failures, fmt.Sprintf("%s of %s with %s failed: %s", which, run.Scenario.Name, Settings(run, exact), cause))
	}
}

// Join adds the troubles of the runs that follow.
func (t *Troubles) Join(next Troubles) {
	t.Runs, t.Failed = t.Runs+next.Runs, t.Failed+next.Failed
	t.Failures = append(t.Failures, next.Failures[:min(len(next.Failures), mostFailuresTold-len(t.Failures))]...)
	for name, count := range next.Rising {
		t.addRising(name, count)
	}
}

func (t *Troubles) addRising(measure string, runs int) {
	if t.Rising == nil {
		t.Rising = map[string]int{}
	}
	t.Rising[measure] += runs
}

// Lines words the troubles as warnings and notes.
func (t *Troubles) Lines() (lines []string) {
	for _, failure := range t.Failures {
		lines = append(lines, "warning: "+failure)
	}
	if t.Failed > 0 && t.Err() == nil {
		lines = append(lines, fmt.Sprintf("warning: %d of %d runs failed; they have no results, and are left out of any summary", t.Failed, t.Runs))
	}
	for _, name := range slices.Sorted(maps.Keys(t.Rising)) {
		lines = append(lines, fmt.Sprintf("note: in %d of %d runs, %s reads a peak that is still rising on the last row: run longer with --to", t.Rising[name], t.Runs, name))
	}
	return lines
}

// Err fails runs of which none gave a result.
func (t *Troubles) Err() error {
	if t.Failed > 0 && t.Failed == t.Runs {
		return errors.New("every run failed")
	}
	return nil
}
