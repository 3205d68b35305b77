package report

import (
	"bytes"
	"context"
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/chart"
	"github.com/kermack/kermack/internal/ui/present"
)

// A picture is an SVG image, or the reason why there is none.
type picture struct {
	Title, Caption string
	Source         template.URL
}

// A view is a chart of some of the job's series.
type view struct {
	title      string
	first, end int
	compares   bool // it shows the scenarios, and not just the first
}

func (r *Report) chooseViews() {
	job := r.Job
	add := func(title string, compares bool, series ...model.Series) {
		if len(series) > 0 {
			r.views = append(r.views, view{title, len(job.Series), len(job.Series) + len(series), compares})
			job.Series = append(job.Series, series...)
		}
	}
	for _, series := range r.Plot {
		add(series.Name, true, series)
	}
	if r.Plot != nil {
		return
	}
	r.views = append(r.views, view{"The course of " + strings.Join(model.Names(r.leads), ", "), 0, len(r.leads), true})
	add("New infections", true, job.Model.Infections()...)
	if len(job.Model.States) > len(r.leads) {
		add("All states", false, present.StateTotals(job.Model)...)
	}
}

func (r *Report) draw(ctx context.Context) error {
	var rules []batch.Run
	if r.isEnsemble() {
		rules = present.Alone(ctx, r.leading())
	}
	for _, v := range r.views {
		shown := r.results[:min(len(r.results), mostScenarios)]
		if !v.compares {
			shown = shown[:1]
		}
		figure, err := r.figure(present.Curves{First: v.first, End: v.end, Log: r.Log, Rules: rules}, shown)
		if !v.compares && len(r.results) > 1 {
			v.title += " under " + shown[0].scenario.Name
		}
		r.pictures = append(r.pictures, r.figurePicture(v.title, figure, err))
	}
	return nil
}

func (r *Report) figure(curves present.Curves, shown []*result) (figure *chart.Figure, err error) {
	var runs []batch.Run
	var summaries []batch.Summary
	for _, s := range shown {
		runs, summaries = append(runs, s.first), append(summaries, s.summary)
	}
	if r.isEnsemble() {
		figure, _, err = curves.Bands(summaries)
	} else {
		figure, _, err = curves.Figure(runs)
	}
	return figure, err
}

func (r *Report) drawFit(ctx context.Context) error {
	if r.Fit == nil {
		return nil
	}
	fitted, err := r.Fit.Fitted(ctx, r.Job.Threads)
	if err != nil {
		return err
	}
	rules := present.Alone(ctx, &batch.Job{Model: r.Fit.Estimated(), Scenarios: []*model.Scenario{r.Fit.Scenario}, Options: r.Fit.Options})
	figure, err := present.Fit{Fit: r.Fit}.Figure(fitted, nil, rules, r.Log)
	r.fitted = r.figurePicture("The data and the fitted model", figure, err)
	return nil
}

// figurePicture moves a figure's words out to the page, which has its title already.
func (r *Report) figurePicture(title string, f *chart.Figure, unmade error) picture {
	if unmade != nil {
		return leftOut(title, unmade)
	}
	var caption []string
	if f.Subtitle != "" {
		caption = append(caption, r.sentence(f.Subtitle))
	}
	if slices.ContainsFunc(f.Panels, func(p chart.Panel) bool { return len(p.Spans) > 0 }) {
		caption = append(caption, "The labels above show when each rule is in force.")
	}
	f.Title, f.Subtitle = "", ""
	return embedded(title, strings.Join(caption, " "), f.Write)
}

func (r *Report) diagram() picture {
	const title = "Flow diagram"
	d, err := present.Diagram(r.Job.Model)
	if err != nil {
		return leftOut(title, err)
	}
	d.Title = ""
	return embedded(title, "Boxes are states, and arrows are flows with their rates.", d.Write)
}

func leftOut(title string, why error) picture {
	return picture{Title: title, Caption: "Left out, because " + why.Error() + "."}
}

// embedded makes an image of a drawing. An image can neither run script nor fetch, whatever its labels say.
func embedded(title, caption string, write func(io.Writer, chart.Format) error) picture {
	var svg bytes.Buffer
	if err := write(&svg, chart.SVG); err != nil {
		return leftOut(title, err)
	}
	return picture{title, caption, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes()))}
}
