package web

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

// A trial is a model as the page has set it up.
type trial struct {
	Name, Text string
	Set        []string // as --set takes them
	Scenarios  []string
	To         string
	Seed       uint64

	pinned bool
}

// A request is all that the page can ask. The server keeps nothing between two of them.
type request struct {
	trial
	Pinned *trial

	View                          string
	Lines                         []string // names of states, flows and lets
	Log, Days, Apart, PerScenario bool
	Format                        string // of a file to download, in place of the view

	Method  string // of the bands
	Runs    int
	Measure string // of the sensitivity
	By      string // of that, or of the fit
	Free    []string

	File   *DataFile
	Series *wireSeries // as it was read from that

	folder string
	watch  func(progress func() float64)
	notes  []string
}

// note adds what has not been said, of the pinned run or of the present one.
func (r *request) note(notes ...string) {
	for _, note := range notes {
		if !slices.Contains(r.notes, note) && !slices.Contains(r.notes, strings.ReplaceAll(note, pinnedMark, "")) {
			r.notes = append(r.notes, note)
		}
	}
}

func (r *request) load(t *trial) (*load.Loaded, error) {
	return load.TextWith(t.Name, []byte(t.Text), load.Confined(r.folder, MaxDataBytes))
}

// job turns a trial into a job that asks for nothing yet.
func (r *request) job(t *trial) (*batch.Job, error) {
	loaded, err := r.load(t)
	if err != nil {
		return nil, err
	}
	m := loaded.Model
	for _, setting := range t.Set {
		if m, err = m.Set("the value of", setting); err != nil {
			return nil, err
		}
	}
	r.note(present.OutOfRange(loaded.Model, m, "its box")...)
	job := &batch.Job{Model: m}
	job.Seed = t.Seed
	if t.To != "" {
		job.End = new(float64)
		if *job.End, err = m.Number("Run until", t.To); err != nil {
			return nil, err
		}
	}
	if job.Scenarios, err = batch.Scenarios(m, t.Scenarios); err == nil && t.pinned {
		job.Scenarios = renamed(job.Scenarios)
	}
	return job, err
}

// pinnedMark follows the name of a pinned scenario, wherever it is shown.
const pinnedMark = " (pinned)"

func renamed(scenarios []*model.Scenario) (all []*model.Scenario) {
	for _, s := range scenarios {
		pinned := *s
		pinned.Name += pinnedMark
		all = append(all, &pinned)
	}
	return all
}

// trials lists the present trial, and the pinned one if there is any.
func (r *request) trials() []*trial {
	if r.Pinned == nil {
		return []*trial{&r.trial}
	}
	r.Pinned.pinned = true
	return []*trial{&r.trial, r.Pinned}
}

// excuse turns a failure of the pinned trial into a note, so that it does not hide the present one.
func (r *request) excuse(t *trial, err error) error {
	if err != nil && t.pinned {
		r.note("the pinned run is left out: " + note.Say(err, wording.Flags))
		return nil
	}
	return err
}

func (r *request) prepare(job *batch.Job) error {
	if err := ngm.DeriveRt(job); err != nil {
		return err
	}
	if err := job.Prepare(); err != nil {
		return err
	}
	r.note(job.Plans[0].Remarks.Say(wording.Flags)...)
	r.note(present.Overruled(job, "its slider or box")...)
	return nil
}

// run makes one run of each scenario of a prepared job.
func (r *request) run(ctx context.Context, job *batch.Job) (runs []batch.Run, err error) {
	chance := present.Ensemble{Job: job, Tell: func(note string) { r.note(note) }}
	err = job.Each(ctx, func(run batch.Run) error {
		runs = append(runs, run)
		if run.Err == nil {
			chance.TellNotes(run)
		}
		return present.Failure(run)
	})
	return runs, err
}

// ask answers a question about the first scenario of a job, by the model's equations.
func (r *request) ask(ctx context.Context, job *batch.Job, q batch.Question) error {
	if job.IsStochastic() {
		job.Method = "ode"
		r.note("this follows the model's equations, not its method " + job.Model.Method)
	}
	if err := q.Design(); err != nil {
		return err
	}
	if err := r.prepare(job); err != nil {
		return err
	}
	r.watch(q.Progress)
	return q.Answer(ctx)
}

// inOneScenario is job for a question that takes a single scenario.
func (r *request) inOneScenario() (*batch.Job, error) {
	job, err := r.job(&r.trial)
	if err == nil && len(job.Scenarios) > 1 {
		return nil, errors.New("this takes one scenario at a time")
	}
	return job, err
}

// fitsAChart refuses a job whose rows a browser could not draw.
func fitsAChart(job *batch.Job) error {
	const mostValues = 1_000_000
	cells := job.Plans[0].Row[:len(job.Series)].Size()
	if values := len(job.Plans) * len(job.Plans[0].Times) * cells; values > mostValues {
		return fmt.Errorf("this chart would have %d points, and the page draws %d: show fewer lines, add groups up, or space the rows with every", values, mostValues)
	}
	return nil
}
