package web

import (
	"context"
	"fmt"
	"slices"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/likelihood"
	"github.com/kermack/kermack/internal/io/data"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

// overlay adds the data to the figure of a job, and returns the panel that now matters most.
// What goes wrong with the data is a note: the curves are still right. The pinned job may be nil.
func (r *request) overlay(ctx context.Context, job, pinned *batch.Job, figure *chart.Figure, lead int) int {
	s, err := r.Series.unpack()
	if err != nil {
		r.note(note.Say(err, wording.Flags))
		return lead
	}
	if len(job.Model.Observed) > 0 {
		panels, err := r.expected(ctx, job, s)
		if err == nil {
			if pinned != nil && len(pinned.Model.Observed) > 0 {
				r.addPinned(ctx, pinned, s, panels)
			} else if len(job.Scenarios) == 1 {
				for _, panel := range panels {
					panel.Lines[1].Label = "model"
				}
			}
			for i := range panels {
				panels[i].Spans = figure.Panels[lead].Spans
			}
			figure.Panels = append(panels, figure.Panels...)
			return 0
		}
		r.note(note.Say(err, wording.Flags))
	}
	offset, c := likelihood.Offset(job.Model, s), s.Columns[0]
	if s.Dated && job.Model.Time.Epoch == nil {
		offset = s.Times[0] - job.Model.Time.Start
		r.note(fmt.Sprintf("the model has no dates, so the data's first row, %s, is drawn at its start", s.When(s.Times[0])))
	}
	dots := chart.Line{Label: "data: " + c.Name, Y: c.Values, Style: chart.Observed}
	for _, t := range s.Times {
		dots.X = append(dots.X, t-offset)
	}
	figure.Panels[lead].Lines = append(figure.Panels[lead].Lines, dots)
	r.note("nothing relates " + c.Name + " to the model, so the dots may count another thing than the lines under them")
	return lead
}

// addPinned adds what the pinned job expects to the panels of the same columns.
func (r *request) addPinned(ctx context.Context, pinned *batch.Job, s *data.Series, panels []chart.Panel) {
	others, err := r.expected(ctx, pinned, s)
	if err != nil {
		r.note("the pinned run is not set against the data: " + note.Say(err, wording.Flags))
	}
	for _, other := range others {
		if i := slices.IndexFunc(panels, func(p chart.Panel) bool { return p.Y.Label == other.Y.Label }); i >= 0 {
			panels[i].Lines = append(panels[i].Lines, other.Lines[1:]...) // the first is the data
		}
	}
}

// expected sets each observed column against what the model expects of its rows, so that a week's count meets a week's flow.
func (r *request) expected(ctx context.Context, drawn *batch.Job, s *data.Series) ([]chart.Panel, error) {
	columns, notes, err := likelihood.Match(drawn.Model, s)
	if err != nil {
		return nil, err
	} else if len(columns) > present.MaxPanels {
		return nil, fmt.Errorf("the page draws at most %d observed columns", present.MaxPanels)
	}
	r.note(notes.Say(wording.Flags)...)
	job := &batch.Job{Model: drawn.Model, Scenarios: drawn.Scenarios, Options: drawn.Options}
	observer := likelihood.NewObserver(job, columns)
	if err := job.Prepare(); err != nil {
		return nil, err
	}
	runs, err := r.run(ctx, job)
	if err != nil {
		return nil, err
	}
	var panels []chart.Panel
	for _, c := range columns {
		dots := chart.Line{Label: "data", X: c.Times, Y: c.Values, Style: chart.Observed}
		panels = append(panels, chart.Panel{Y: chart.Axis{Label: present.Unit(c, s), Log: r.Log}, Lines: []chart.Line{dots}})
	}
	for _, run := range runs {
		reader := observer.Reader(run.Plan)
		reader.Read(run.Rows)
		for k, c := range columns {
			a, b := reader.Arguments(k)
			centres := slices.Clone(a)
			for i := range centres {
				centres[i] = c.Centre(a[i], b[i])
			}
			panels[k].Lines = append(panels[k].Lines, chart.Line{Label: run.Scenario.Name, X: c.Times, Y: centres})
		}
	}
	return panels, nil
}
