package service

import (
	"math"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/option"
)

// The counts are 1000 exp(−0.15 t), rounded.
func decayFit(t *testing.T, c Caller, setup Setup) (*Fitted, error) {
	observed := must(NewSeries([]float64{2, 4, 6, 8}, false, map[string][]float64{"n": {741, 549, 407, 301}}))
	return c.Fit(t.Context(), FitRequest{Setup: setup, Data: observed, Free: []string{"k"}})
}

func TestFitRefusesAnEnd(t *testing.T) {
	setup := setupOf(decay)
	setup.To = new("3")
	_, err := decayFit(t, caller, setup)
	wantUsage(t, err, "<until>")

	fitted := must(decayFit(t, Caller{Wording: option.Neutral, Lenient: true}, setup))
	wantKinds(t, fitted.Notes, note.Ignored)
	wantNear(t, "k", fitted.Model.Fit.Parameters[0].Estimate, 0.15, 0.002)
}

func TestFittedModelRunsWithItsDraws(t *testing.T) {
	setup := Setup{Model: must(decayFit(t, caller, setupOf(decay))).Model}
	_, summaries := collect(t, must(caller.PlanRun(RunRequest{Setup: setup, Recording: Recording{Table: Measures}})))
	// The Fisher information of k is Σ t² × count, and the sd of log(left) is 10 times that of k.
	left, information := summaries[0].Measures[0], 4.0*741+16*549+36*407+64*301
	wantNear(t, "the mean", left.Mean(), 1000*math.Exp(-1.5), 0.01)
	wantNear(t, "the relative sd", left.SD()/left.Mean(), 10/math.Sqrt(information), 0.1)
}

func TestForecastDefaultsAndRefusals(t *testing.T) {
	setup := Setup{Model: must(decayFit(t, caller, setupOf(decay))).Model, Seed: new(uint64(1))}
	p := must(caller.Forecast(t.Context(), ForecastRequest{Setup: setup})).Predictions[0]
	if !slices.Equal(p.Times, []float64{10, 12, 14, 16}) {
		t.Errorf("the times are %v", p.Times)
	}
	wantNear(t, "the median", p.Quantile(0, 0.5), 1000*math.Exp(-1.5), 0.01)
	for want, request := range map[string]ForecastRequest{
		"needs <fit fit.json>":      {Setup: setupOf(decay)},
		"<column m> was not fitted": {Setup: setup, Columns: []string{"m"}},
		"layout needs dates":        {Setup: setup, Hub: &HubRequest{}},
	} {
		_, err := caller.Forecast(t.Context(), request)
		wantUsage(t, err, want)
	}
}
