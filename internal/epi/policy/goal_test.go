package policy

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/epi/epitest"
	"github.com/kermack/kermack/internal/text/note"
)

func TestAnswerOnAConstraint(t *testing.T) {
	withThreads := func(threads int) (Result, []float64) {
		g := newGoal(t, distancing, "u", "u", "peak(i) <= 0.1")
		g.Job.Threads = threads
		best, err := answer(t, g).Best(t.Context(), nil)
		epitest.Check(t, err)
		if names := best.Results.Names(); !slices.Equal(names, []string{"peak(i)"}) {
			t.Fatalf("the measures are %v", names)
		}
		return g.Result, best.Measures
	}
	result, measures := withThreads(1)
	epitest.WantNear(t, "the peak", peakShare(result.Point[0]), 0.1, 1e-5)
	if !result.Feasible || measures[0] > 0.1 || result.Notes != nil {
		t.Errorf("got %+v, with a peak of %v", result, measures[0])
	}
	if other, otherMeasures := withThreads(3); !reflect.DeepEqual(other, result) || !slices.Equal(otherMeasures, measures) {
		t.Error("the threads changed the answer")
	}
}

func TestAnswerWithNoFeasiblePoint(t *testing.T) {
	g := answer(t, newGoal(t, distancing, "u=0:0.2", "u", "peak(i) <= 0.1"))
	if g.Feasible || g.Point[0] != 0.2 {
		t.Errorf("got %+v", g.Result)
	}
	epitest.WantNote(t, g.Notes, note.AtBound, "u is at an end of its range")
}

// The latest time to pass 0.1 is never, which any u with a lower peak achieves. Above 2/3 there is no epidemic.
func TestAnswerThatNeverComes(t *testing.T) {
	g := newGoal(t, distancing, "u", "first_time(i > 0.1)")
	g.Maximise = true
	u := answer(t, g).Point[0]
	if !math.IsNaN(g.Value) || peakShare(u) > 0.1 && u < 2./3 {
		t.Errorf("got %+v", g.Result)
	}
	epitest.WantNote(t, g.Notes, note.Unidentifiable, "one of many")
	epitest.WantNote(t, g.Notes, note.NoValue, "never comes")
}

func TestDesignErrors(t *testing.T) {
	for constraint, words := range map[string]string{"peak(i)": "is not a condition", "peak(i) == 0.1": "no search meets =="} {
		t.Run(constraint, func(t *testing.T) {
			if err := newGoal(t, distancing, "u", "u", constraint).Design(); err == nil || !strings.Contains(err.Error(), words) {
				t.Errorf("got %v", err)
			}
		})
	}
	t.Run("too few samples", func(t *testing.T) {
		g := newGoal(t, distancing, "u", "u")
		g.Samples = 7
		epitest.WantNote(t, note.Of(g.Design()), note.Usage, "between 8 and 1000000")
	})
}
