package present

import (
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/ui/wording"
)

// An Ensemble passes runs on, each or in summaries, and tells each note once.
type Ensemble struct {
	Job  *batch.Job
	Tell func(note string)

	summariser batch.Summariser
	count      int
	told       []string
}

// Add counts a run. After the last at a point, it returns their summary.
func (e *Ensemble) Add(run batch.Run) (summary batch.Summary, complete bool) {
	e.summariser.Add(run)
	e.count++
	if e.count%e.Job.Runs != 0 {
		return summary, false
	}
	summary = e.summariser.Take()
	if summary.Kept < summary.Runs {
		e.tellOnce("the quantiles are those of the first %d runs; means and sds are of all", summary.Kept)
	}
	for cell, spread := range summary.Measures {
		if int(spread.N) < summary.Runs {
			e.tellOnce("%s has no value in some runs, and its statistics are those of the others", run.Results.Names()[cell])
		}
	}
	return summary, true
}

// TellNotes tells what stochastic runs have to say.
func (e *Ensemble) TellNotes(run batch.Run) {
	if run.IsStochastic() || run.Drawn {
		for _, note := range run.Notes.Say(wording.Flags) {
			e.tellOnce("%s", note)
		}
	}
}

func (e *Ensemble) tellOnce(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(e.told, note) {
		e.told = append(e.told, note)
		e.Tell(note)
	}
}
