package present

import (
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/wording"
)

// OutOfRange tells of the parameters that origin has taken outside their ranges.
func OutOfRange(before, after *model.Model, origin string) (notes []string) {
	for _, p := range after.Params {
		if !slices.Equal(after.Values(p), before.Values(p)) && after.IsOutOfRange(p) {
			notes = append(notes, fmt.Sprintf("%s takes %s outside its range, %g to %g", origin, p.Name, p.Range.Low, p.Range.High))
		}
	}
	return notes
}

// Overruled tells of the values from origin that a job's scenarios replace.
func Overruled(job *batch.Job, origin string) (notes []string) {
	for _, scenario := range job.Scenarios {
		definitions := scenario.Definitions(false)
		for _, p := range job.Model.Params {
			varied := slices.ContainsFunc(job.Design.Factors, func(f batch.Factor) bool { return f.Param == p && !f.Relative })
			if definitions[p].Replaced && (varied || job.Model.IsSet(p)) {
				notes = append(notes, fmt.Sprintf("the scenario %s gives %s a value of its own, which replaces the one from %s", scenario.Name, p.Name, origin))
			}
		}
	}
	return notes
}

// RunNotes tells what happened in runs that owe nothing to chance and, if asked, which peaks are still rising.
func RunNotes(runs []batch.Run, ofRising bool) (notes []string) {
	for _, run := range runs {
		where := ""
		if len(runs) > 1 {
			where = "in " + run.Scenario.Name + ", "
		}
		for _, note := range run.Notes.Say(wording.Flags) {
			if !run.IsStochastic() && !run.Drawn {
				notes = append(notes, where+note)
			}
		}
		for k, rising := range run.Rising {
			if rising && ofRising {
				notes = append(notes, where+run.Results[k].Name+" reads a peak that is still rising on the last row: run longer with --to")
			}
		}
	}
	return notes
}
