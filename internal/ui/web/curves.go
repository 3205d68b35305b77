package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/present"
)

// lines gives the series that the view draws, and the way that --plot says each.
func (r *request) lines(m *model.Model) (all []model.Series, said []string, err error) {
	if r.View == "rt" {
		return []model.Series{model.Rt}, []string{"Rt"}, nil
	}
	for _, name := range r.Lines {
		s := m.Symbol(name)
		switch {
		case s == nil || s.Kind == model.KindParam:
			return nil, nil, fmt.Errorf("it has no state, flow or let %s", name)
		case r.Apart && r.View != "phase":
			all, said = append(all, s.Series()), append(said, name)
		default:
			all, said = append(all, s.Series().Summed()), append(said, summed(s))
		}
	}
	if all == nil {
		return nil, nil, errors.New("no line is switched on")
	}
	return all, said, nil
}

// drawnJob prepares a trial's job for the view's lines, after all the columns if a table is wanted.
func (r *request) drawnJob(t *trial, method string, runs int) (job *batch.Job, curves present.Curves, err error) {
	if job, err = r.job(t); err != nil {
		return nil, curves, err
	}
	lines, _, err := r.lines(job.Model)
	if err != nil {
		return nil, curves, err
	}
	job.Method, job.Runs = method, runs
	if runs > 0 {
		job.Measures = job.Model.Measures
	}
	if r.wantsTable() {
		job.AskForColumns()
		if r.View == "rt" {
			job.Series = append(job.Series, model.Rt)
		}
	}
	curves = present.Curves{First: len(job.Series), Log: r.Log, Phase: r.View == "phase"}
	job.Series = append(job.Series, lines...)
	if err = r.prepare(job); err == nil && !r.wantsTable() {
		err = fitsAChart(job)
	}
	return job, curves, err
}

func (r *request) wantsTable() bool { return r.Format == "csv" || r.Format == "xlsx" }

// curves draws single runs: their lines or their Rt through time, or their phase plane.
func (r *request) curves(ctx context.Context) (*sight, error) {
	job, curves, err := r.drawnJob(&r.trial, "", 0)
	if err != nil {
		return nil, err
	}
	runs, err := r.run(ctx, job)
	if err != nil {
		return nil, err
	}
	if r.wantsTable() {
		return tableOf(present.Trajectories(job, curves.First, present.Form{}), runs), nil
	}
	r.PerScenario = r.PerScenario && r.View == "curves" && len(runs) > 1
	if r.PerScenario {
		curves.Panels = "scenario"
		if r.narrow(curves.Together(runs)) {
			return r.curves(ctx)
		}
	}
	r.note(present.RunNotes(runs, false)...)
	if job.IsStochastic() {
		r.note(oneOfMany)
	}
	if curves.Phase {
		curves.Guides = present.Thresholds(ctx, job)
	}
	pinned, pinnedRuns := r.pinnedRuns(ctx, job)
	figure, lead, err := curves.Figure(append(runs, pinnedRuns...))
	if err != nil {
		return nil, err
	}
	if r.Series != nil && r.PerScenario {
		r.note("the data are drawn only while the scenarios are not side by side")
	} else if r.Series != nil {
		lead = r.overlay(ctx, job, pinned, figure, lead)
	}
	return r.drawn(job, figure, lead), nil
}

// narrow keeps the lines that can share a panel, and reports whether it left any out.
func (r *request) narrow(together []model.Series) bool {
	var kept, left []string
	for _, name := range r.Lines {
		if slices.ContainsFunc(together, func(s model.Series) bool { return s.Name == name }) {
			kept = append(kept, name)
		} else {
			left = append(left, name)
		}
	}
	r.Lines = kept
	if left != nil {
		r.note("a scenario's panel has one scale, so it leaves out lines of another size or unit: " + strings.Join(left, ", "))
	}
	return left != nil
}

// pinnedRuns runs the pinned trial for the lines of a job, if the two can share a chart.
func (r *request) pinnedRuns(ctx context.Context, beside *batch.Job) (job *batch.Job, runs []batch.Run) {
	for _, t := range r.trials()[1:] {
		var err error
		job, _, err = r.drawnJob(t, "", 0)
		switch {
		case err != nil:
		case !slices.Equal(job.Plans[0].Row.Names(), beside.Plans[0].Row.Names()):
			err = errors.New("it has other groups")
		case job.Model.Time.Date(0) != beside.Model.Time.Date(0) || job.Model.Time.Every != beside.Model.Time.Every:
			err = errors.New("its time has another first date, or rows at another spacing")
		default:
			runs, err = r.run(ctx, job)
		}
		_ = r.excuse(t, err)
		if err != nil {
			return nil, nil
		}
	}
	for _, run := range runs {
		run.Spans = nil // the shading is that of the present rules
	}
	return job, runs
}

// bands draws the spread of many runs by chance.
func (r *request) bands(ctx context.Context) (*sight, error) {
	const mostRuns = 10_000
	r.Method, r.PerScenario = cmp.Or(r.Method, "binomial"), false
	job, curves, err := r.drawnJob(&r.trial, r.Method, max(r.Runs, 1))
	if err != nil {
		return nil, err
	} else if !job.IsStochastic() || r.Runs < 2 || r.Runs > mostRuns {
		return nil, fmt.Errorf("bands take a stochastic method, and from 2 to %d runs", mostRuns)
	}
	var summaries []batch.Summary
	var stats []batch.Run
	ensemble := present.Ensemble{Job: job, Tell: func(note string) { r.note(note) }}
	r.watch(job.Progress)
	err = job.Each(ctx, func(run batch.Run) error {
		ensemble.TellNotes(run)
		if run.Err != nil {
			return present.Failure(run)
		}
		if summary, complete := ensemble.Add(run); complete {
			summaries, stats = append(summaries, summary), append(stats, summary.Stats...)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if r.wantsTable() {
		return tableOf(present.Trajectories(job, curves.First, present.Form{Summarised: true}), stats), nil
	}
	curves.Rules = present.Alone(ctx, job)
	figure, lead, err := curves.Bands(summaries)
	if err != nil {
		return nil, err
	}
	s := r.drawn(job, figure, lead)
	if len(job.Measures) > 0 {
		s.Text = present.EnsembleText(summaries)
	}
	return s, nil
}

func (r *request) drawn(job *batch.Job, figure *chart.Figure, lead int) *sight {
	if r.Days && figure.X.Epoch != nil {
		figure.X = chart.Axis{Label: "day"}
	}
	return &sight{Drawing: newDrawing(figure, lead, r.PerScenario), Command: r.runCommand(job).String(), picture: figure}
}

func tableOf(layout *present.Layout, runs []batch.Run) *sight {
	return &sight{table: func(w io.Writer, format table.Format) error {
		return writeTable(w, format, layout.Columns, layout.Rows, func(emit func([]table.Cell) error) (err error) {
			for _, run := range runs {
				err = errors.Join(err, layout.Write(emit, run))
			}
			return err
		})
	}}
}
