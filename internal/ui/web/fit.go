package web

import (
	"context"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

// A fitResponse is the view of a fit. It comes with its files, because to make them later would be to fit again.
type fitResponse struct {
	viewResponse
	Estimates map[string]float64 `json:"estimates"`
	Warnings  []string           `json:"warnings"`
	Files     map[string][]byte  `json:"files"` // by format
}

func (r *request) fit(ctx context.Context) (any, error) {
	r.To = "" // that control is for the curves: the data say how long a fit runs
	setup, err := r.setup(&r.wireSetup)
	if err != nil {
		return nil, err
	}
	series, err := r.readSeries(setup.Model)
	if err != nil {
		return nil, err
	}
	fitted, err := r.caller().Fit(ctx, service.FitRequest{Setup: setup, Data: series, Free: r.Free, By: r.By})
	if err != nil {
		return nil, err
	}
	shown := present.Fit{Fit: fitted.Model.Fit}
	figure, err := shown.Figure(fitted.Predictions, nil, fitted.RuleTimes(ctx), r.Log)
	if err != nil {
		return nil, err
	}
	response := fitResponse{
		viewResponse: viewResponse{
			Drawing: newDrawing(figure, 0, false),
			Text:    shown.Text(),
			Command: r.fitCommand(shown.By).String(),
			picture: figure,
			table:   wholeTable(shown.Table()),
		},
		Estimates: map[string]float64{},
		Files:     map[string][]byte{},
	}
	for _, n := range fitted.Notes {
		if n.Severity == note.Warning {
			response.Warnings = append(response.Warnings, n.Say(wording.Controls))
		} else {
			response.Notes = append(response.Notes, n.Say(wording.Controls))
		}
	}
	for _, parameter := range shown.Parameters {
		response.Estimates[parameter.Name] = parameter.Estimate
	}
	for _, format := range []string{"png", "svg", "csv"} {
		response.Files[format], err = response.file(format)
		if err != nil {
			return nil, err
		}
	}
	response.Files["json"], err = shown.Record().JSON()
	return response, err
}
