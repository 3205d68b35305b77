package web

import (
	"context"
	"fmt"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/epi/fit"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

// A fitted is the sight of a fit. It comes with its files, because to make them later would be to fit again.
type fitted struct {
	sight
	Estimates map[string]float64 `json:"estimates"`
	Warnings  []string           `json:"warnings"`
	Files     map[string][]byte  `json:"files"` // by format
}

func (r *request) fit(ctx context.Context) (any, error) {
	p, err := r.problem()
	if err != nil {
		return nil, err
	}
	told := len(p.Notes)
	r.note(p.Notes.Say(wording.Flags)...)
	if err := r.ask(ctx, p.Job, p); err != nil {
		return nil, err
	}
	shown := present.Fit{Fit: p.Fit}
	figure, err := shown.Figure(p.Predictions, nil, present.Alone(ctx, &batch.Job{Model: p.Estimated(), Scenarios: p.Job.Scenarios, Options: p.Job.Options}), r.Log)
	if err != nil {
		return nil, err
	}
	c := r.command("fit", r.File.Name).selecting(r.File.Selection).with("--free", strings.Join(r.Free, ",")).
		with("--by", p.Method).with("--seed", fmt.Sprint(r.Seed)).switched("--log", r.Log).saving().with("--out", "fit.json")
	f := fitted{
		sight:     sight{Drawing: newDrawing(figure, 0, false), Text: shown.Text(), Notes: r.notes, Command: c.String(), picture: figure, table: whole(shown.Table())},
		Estimates: map[string]float64{}, Warnings: p.Notes[told:].Say(wording.Flags), Files: map[string][]byte{},
	}
	for _, parameter := range p.Parameters {
		f.Estimates[parameter.Name] = parameter.Estimate
	}
	for _, format := range []string{"png", "svg", "csv"} {
		if f.Files[format], err = f.file(format); err != nil {
			return nil, err
		}
	}
	f.Files["json"], err = shown.Record().JSON()
	return f, err
}

func (r *request) problem() (*fit.Problem, error) {
	r.To = "" // the data say how long a fit runs
	job, err := r.inOneScenario()
	if err != nil {
		return nil, err
	}
	series, err := r.readSeries(job.Model)
	if err != nil {
		return nil, err
	}
	r.note(series.Notes.Say(wording.Flags)...)
	p := &fit.Problem{Job: job, Method: r.By}
	if err := p.Match(series); err != nil {
		return nil, err
	}
	p.Free, err = fit.ParseFree(job.Model, "--free", r.Free)
	return p, err
}
