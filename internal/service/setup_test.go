package service

import (
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

func TestSetupRefusals(t *testing.T) {
	for want, change := range map[string]func(*Setup){
		"<to>:1:1":                  func(s *Setup) { s.To = new("soon") },
		`did you mean fixed`:        func(s *Setup) { s.Scenarios = []string{"fixd"} },
		"one <scenario> at a time":  func(s *Setup) { s.Scenarios, s.OneScenario = []string{"all"}, true },
		"there is no method":        func(s *Setup) { s.Method = "leapfrog" },
		"<threads> must be above 0": func(s *Setup) { s.Threads = new(0) },
		"<step> must be above 0":    func(s *Setup) { s.Threads, s.Atol, s.Rtol, s.Step = new(0), new(0.0), new(0.0), new("0") },
		"must come after the start": func(s *Setup) { s.To = new("-1") },
	} {
		setup := setupOf(sir)
		change(&setup)
		for range 10 { // of several faults, the same one is always told
			_, err := caller.Check(t.Context(), setup)
			wantUsage(t, err, want)
		}
	}
}

func TestSetupNotes(t *testing.T) {
	setup := setupOf(sir, "beta=0.9")
	setup.Step = new("1")
	notes := must(caller.Check(t.Context(), setup))
	wantKinds(t, notes, note.OutOfRange, note.Ignored, note.Overridden)
	if got := notes[2].String(); !strings.Contains(got, "fixed gives beta") || !strings.HasSuffix(got, "<set>") {
		t.Error(got)
	}
}

// Every question that follows the equations of a stochastic model says so.
func TestFollowEquations(t *testing.T) {
	setup, ctx := setupOf(sir+"method binomial\nobserve n ~ poisson(I)"), t.Context()
	observed := must(NewSeries([]float64{10, 20, 30}, false, map[string][]float64{"n": {20, 400, 8000}}))
	fitted := must(caller.Fit(ctx, FitRequest{Setup: setup, Data: observed, Free: []string{"beta"}}))
	for question, notes := range map[string]note.List{
		"analyze":     must(caller.Analyze(ctx, AnalyzeRequest{Setup: setup})).Notes,
		"sensitivity": must(caller.Sensitivity(ctx, SensitivityRequest{Setup: setup, By: "local"})).Notes,
		"optimize":    must(caller.Optimize(ctx, OptimizeRequest{Setup: setup, Vary: []string{"beta"}, Minimize: "top", Samples: 8})).Notes,
		"fit":         fitted.Notes,
		"forecast":    must(caller.Forecast(ctx, ForecastRequest{Setup: Setup{Model: fitted.Model, Seed: setup.Seed}})).Notes,
		"report":      must(caller.Report(ctx, ReportRequest{Setup: setup, Runs: new(2)})).Notes,
	} {
		if !notes.Has(note.MethodChosen) {
			t.Errorf("%s does not say which method it took: %q", question, notes)
		}
	}
}
