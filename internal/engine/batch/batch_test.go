package batch_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func factors(t testing.TB, m *model.Model, texts ...string) (all []batch.Factor) {
	t.Helper()
	all, err := batch.ParseFactors(m, "vary", texts)
	must(t, err)
	return all
}

const decay = `param k = 1 in [0, 1]
param start = 100 in [10, 1000]
state X = start
flow loss: X -> = k * X
time 0 to 3
measure left = final(X)
scenario twice { k *= 2 }`

func decayJob(t *testing.T, design func([]batch.Factor) (batch.Design, error), varied ...string) *batch.Job {
	t.Helper()
	m, err := load.Text("decay", []byte(decay), ".")
	must(t, err)
	job := &batch.Job{Model: m.Model, Scenarios: m.Scenarios, Measures: m.Measures}
	job.Design, err = design(factors(t, m.Model, varied...))
	must(t, err)
	must(t, job.Prepare())
	return job
}

func samples(n int) func([]batch.Factor) (batch.Design, error) {
	return func(f []batch.Factor) (batch.Design, error) { return batch.Sample(f, n, 1) }
}

func TestEachKeepsOrderAndResultsWhateverTheThreads(t *testing.T) {
	job := decayJob(t, samples(20_001), "k", "start")
	points := job.Design.Points(0, job.Design.Len())
	var first []float64
	for _, job.Threads = range []int{1, 3} {
		var got []float64
		must(t, job.Each(t.Context(), func(run batch.Run) error {
			point, scenario := points[len(got)%len(points)], len(got)/len(points)
			want := point[1] * math.Exp(-3*point[0]*float64(1+scenario))
			if !slices.Equal(run.Point, point) || math.Abs(run.Measures[0]/want-1) > 1e-7 {
				t.Fatalf("run %d at %v gives %v, want %v at %v", len(got), run.Point, run.Measures[0], want, point)
			}
			got = append(got, run.Measures[0])
			return nil
		}))
		if first == nil {
			first = got
		}
		if len(got) != job.Len() || !slices.Equal(got, first) || job.Progress() != 1 {
			t.Errorf("%d threads give %d runs, or other results, and progress %v", job.Threads, len(got), job.Progress())
		}
	}
}

func TestGrid(t *testing.T) {
	job := decayJob(t, func(f []batch.Factor) (batch.Design, error) { return batch.Grid(f, 4) }, "start=5,1/2", "k=0.1:0.4")
	got := slices.Concat(job.Design.Points(0, job.Design.Len())...)
	if want := []float64{5, 0.1, 5, 0.2, 5, 0.3, 5, 0.4, 0.5, 0.1, 0.5, 0.2, 0.5, 0.3, 0.5, 0.4}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// In bases 2 and 3, every 72 points of a Halton sequence put one in each of 8 by 9 boxes.
func TestSampleFillsTheSpace(t *testing.T) {
	var boxes [8][9]int
	for _, p := range decayJob(t, samples(720), "k", "start=0:1").Design.Points(0, 720) {
		boxes[int(8*p[0])][int(9*p[1])]++
	}
	for _, row := range boxes {
		if slices.Min(row[:]) != 10 || slices.Max(row[:]) != 10 {
			t.Fatalf("the boxes hold %v, want 10 each", boxes)
		}
	}
}

func TestEachStopsWhenCancelled(t *testing.T) {
	job := decayJob(t, samples(batch.MaxRuns), "k")
	for _, job.Threads = range []int{1, 2} {
		ctx, cancel := context.WithCancel(t.Context())
		if err := job.Each(ctx, func(batch.Run) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		cancel()
	}
}

func TestSliceMatchesTheWholeJob(t *testing.T) {
	job := decayJob(t, samples(20_000), "k", "start") // two blocks in each of two scenarios
	results := func() (all []float64) {
		must(t, job.Each(t.Context(), func(run batch.Run) error {
			all = append(all, run.Measures[0])
			return nil
		}))
		return all
	}
	whole := results()
	for _, s := range [][2]int{{0, 0}, {7, 7}, {0, 1}, {3, 70}, {16_000, 17_000}, {16_384, 20_000}, {19_999, 20_001}, {20_000, 20_000}, {39_999, 40_000}} {
		job.Slice = (&batch.Slice{From: s[0], To: s[1]})
		if !slices.Equal(results(), whole[s[0]:s[1]]) {
			t.Errorf("%v differs", s)
		}
	}
}
