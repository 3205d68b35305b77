package service

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/cluster/shard"
	"github.com/kermack/kermack/internal/text/note"
)

func collect(t *testing.T, s *Simulation) ([]Run, []Summary) {
	t.Helper()
	runs, summaries, err := s.Collect(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return runs, summaries
}

func TestPlanRunTellsOfAPeakStillToCome(t *testing.T) {
	request := RunRequest{Setup: setupOf(sir), Recording: Recording{Table: Measures}}
	s := must(caller.PlanRun(request))
	runs, _ := collect(t, s)
	wantNear(t, "the peak", runs[0].Measures[0], 1e6*(1-(1+math.Log(2.5))/2.5), 1e-3)
	wantKinds(t, s.Notes())

	request.To, request.Scenarios = new("20"), []string{"all"}
	s = must(caller.PlanRun(request))
	collect(t, s)
	wantKinds(t, s.Notes(), note.StillRising, note.StillRising)
	if got := s.Notes()[1].String(); !strings.HasPrefix(got, "in fixed, top") {
		t.Error(got)
	}
}

func TestPlanRunSummarises(t *testing.T) {
	request := RunRequest{Setup: setupOf(decay), Repeats: Repeats{Runs: new(2000)}, Recording: Recording{Overview: true}}
	request.Method = "gillespie"
	s := must(caller.PlanRun(request))
	_, summaries := collect(t, s)
	left := summaries[0].Measures[0]
	wantNear(t, "the mean", left.Mean(), 1000/math.E, 0.004) // four standard errors
	wantNear(t, "the sd", left.SD(), math.Sqrt(1000/math.E*(1-1/math.E)), 0.06)
	if len(s.Job.Series) > 0 {
		t.Error("an overview of many runs has recorded their rows")
	}

	request.Repeats.Runs = new(0)
	_, err := caller.PlanRun(request)
	wantUsage(t, err, "<runs> must lie between 1")
}

func TestPlanSweepGoesOnPastFailures(t *testing.T) {
	request := SweepRequest{Setup: setupOf(decay), Vary: []string{"k=0.1,-1,0.2"}, Recording: Recording{Table: Measures}}
	s := must(caller.PlanSweep(request))
	runs, _ := collect(t, s)
	wantNear(t, "what the last leaves", runs[2].Measures[0], 1000*math.Exp(-2), 1e-6)
	wantKinds(t, s.Troubles.Notes(), note.FailedRuns, note.FailedRuns)

	request.Vary = []string{"k=-1,-2"}
	if err := must(caller.PlanSweep(request)).Run(t.Context(), Receiver{}); !errors.Is(err, ErrAllFailed) {
		t.Errorf("got %v", err)
	}
}

func TestNarrowKeepsTheRunsOfASummaryTogether(t *testing.T) {
	request := SweepRequest{Setup: setupOf(decay), Vary: []string{"k"}, Steps: new(3), Repeats: Repeats{Runs: new(5)}, Recording: Recording{Table: Measures}}
	request.Method = "binomial"
	_, whole := collect(t, must(caller.PlanSweep(request)))
	var joined []Summary
	for k := range 2 {
		s := must(caller.PlanSweep(request))
		s.Narrow(shard.Part{K: k + 1, N: 2})
		_, part := collect(t, s)
		joined = append(joined, part...)
	}
	if len(whole) != 3 || !slices.EqualFunc(joined, whole, func(a, b Summary) bool { return a.Measures[0] == b.Measures[0] }) {
		t.Errorf("the parts give %v, and the whole %v", joined, whole)
	}
}
