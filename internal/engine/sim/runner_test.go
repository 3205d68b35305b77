package sim

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
)

// With k = −1 a flow is negative, and with k = 1e7 the model is stiff: A and B are then equal, and C is 1000 (1 − exp(−0.005 t)).
func TestRunnerEjection(t *testing.T) {
	const model = "param k = 1; state A = 1000, B, C; flow a: A -> B = k * A; flow b: B -> A = k * B; flow c: B -> C = 0.01 * B; " +
		"time 0 to 1000 every 1000; measure c = final(C)"
	p := newTestPlan(t, model, Options{}, "k")
	mixed := runAll(t, p, []float64{1}, []float64{-1}, []float64{1e7}, []float64{2})
	sound := runAll(t, p, []float64{1}, []float64{2})
	if mixed[1].Err == nil || !near(mixed[2].Measures[0], 1000*(1-math.Exp(-5)), 1e-6) {
		t.Errorf("got %+v and %+v", mixed[1], mixed[2])
	}
	if !slices.Equal(mixed[0].Rows, sound[0].Rows) || !slices.Equal(mixed[3].Rows, sound[1].Rows) {
		t.Errorf("the sound lanes changed from %v to %v", sound, mixed)
	}
}

func TestRunnerCancellation(t *testing.T) {
	runner := newTestPlan(t, "state X = 1; flow f: X -> = X; time 0 to 1", Options{Method: "euler", Step: 1e-6}).NewRunner(1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reports []float64
	runner.Progress = func(fraction float64) {
		reports = append(reports, fraction)
		cancel()
	}
	err := runner.Run(ctx, []Input{{}}, []int{0}, make([]Result, 1))
	if !errors.Is(err, context.Canceled) || len(reports) != 1 || !(reports[0] > 0 && reports[0] < 1) {
		t.Errorf("got %v after the reports %v, want a cancellation after the first", err, reports)
	}
}
