package sim

import (
	"slices"
	"strings"
	"testing"
)

func TestNewPlanErrors(t *testing.T) {
	sys := newTestSystem(t, "state s = 0.99, i = 0.01; infect f: s -> i = s * i; time 0 to 10")
	for _, c := range []struct {
		name    string
		options Options
		want    string
	}{
		{"unknown method", Options{Method: "eulr"}, `there is no method "eulr": did you mean`},
		{"end before start", Options{End: new(-1.0)}, "the end must come after the start"},
		{"negative step", Options{Step: -1}, "the step must be above 0"},
		{"loose rtol", Options{Rtol: 0.5}, "the relative tolerance must lie between"},
		{"negative atol", Options{Atol: -1}, "the absolute tolerance must be above 0"},
		{"too many rows", Options{End: new(1e12)}, "space them more widely"},
		{"too many steps", Options{Method: "rk4", Step: 1e-9}, "makes 1e+10 steps"},
		{"row after the end", Options{At: []float64{11}}, "there can be no row at time 11"},
		{"fractions of people", Options{Method: "gillespie"}, "gillespie moves whole people"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := NewPlan(sys, c.options)
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}

func TestSetOutputTimes(t *testing.T) {
	for _, c := range []struct {
		name     string
		at, want []float64
		spacing  float64
	}{
		{"the model's own end with the end", nil, []float64{0, 0.1, 0.2, 0.3, 0.35}, 0.1},
		{"given times are sorted, once each", []float64{0.3, 0.05, 0.3}, []float64{0.05, 0.3}, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := newTestPlan(t, "state X; time 0 to 0.35 every 0.1", Options{At: c.at})
			if !slices.Equal(p.Times, c.want) || p.RowSpacing() != c.spacing {
				t.Errorf("got %v with a spacing of %v, want %v and %v", p.Times, p.RowSpacing(), c.want, c.spacing)
			}
		})
	}
}

func TestGridAfter(t *testing.T) {
	for time, want := range map[float64]float64{0: 0.1, 0.25: 0.3, 0.3: 0.4, 0.6: 0.7} {
		got := grid{start: 0, spacing: 0.1}.after(time)
		if got != want {
			t.Errorf("after %v comes %v, want %v", time, got, want)
		}
	}
}

func TestBatchSize(t *testing.T) {
	const model = "param k = 1; param day = 3; state X = 9; flow f: X -> = k * X; from day: k = 2; time 0 to 9"
	for _, c := range []struct {
		name, method, varied string
		batched              bool
	}{
		{"adaptive", "ode", "day", true},
		{"stiff", "stiff", "k", false},
		{"fixed steps with shared stops", "rk4", "k", true},
		{"fixed steps with stops that differ", "rk4", "day", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			size := newTestPlan(t, model, Options{Method: c.method}, c.varied).BatchSize()
			if (size > 1) != c.batched {
				t.Errorf("got %d lanes, want a batch: %v", size, c.batched)
			}
		})
	}
}
