package sim

import (
	"testing"

	"github.com/kermack/kermack/internal/engine/simd"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/system"
)

// These tests guard speed by what can be counted, on the benchmark's models.

func workload(t *testing.T, name string, options Options) (runner *Runner, makeRuns func()) {
	t.Helper()
	m, err := load.Model("../../../bench/" + name + ".epi")
	if err != nil {
		t.Fatal(err)
	}
	plan, err := NewPlan(system.New(m.Model, system.Request{Scenario: m.Scenarios[0], Measures: m.Measures}), options)
	if err != nil {
		t.Fatal(err)
	}
	runner = plan.NewRunner(plan.BatchSize())
	inputs := []Input{{Number: 1}, {Number: 2}}
	chosen := []int{0, 1}[:min(2, plan.BatchSize())]
	results := make([]Result, 2)
	return runner, func() {
		if err := runner.Run(t.Context(), inputs, chosen, results); err != nil || results[0].Err != nil {
			t.Fatal(err, results[0].Err)
		}
	}
}

func TestStepAllocations(t *testing.T) {
	for _, method := range []string{"ode", "rk4", "binomial", "gillespie"} {
		var allocations [2]float64
		for i, end := range []float64{30, 120} {
			_, makeRuns := workload(t, "town", Options{Method: method, End: &end})
			for range 60 { // until the hot code has been compiled
				makeRuns()
			}
			allocations[i] = testing.AllocsPerRun(3, makeRuns)
		}
		if allocations[1] > allocations[0] {
			t.Errorf("%s: a batch allocates %v times in 30 days, and %v in 120", method, allocations[0], allocations[1])
		}
	}
}

// The steps are those of SciPy's RK45 at the same tolerances, rejected ones included. The operations are those of the
// peers' hand-written equations, and the instructions may not be more, however many ages there are.
func TestStepAndInstructionCounts(t *testing.T) {
	for name, limit := range map[string]struct{ steps, operations int }{"town": {128, 9}, "ages": {126, 8}} {
		runner, makeRuns := workload(t, name, Options{Rtol: 1e-6, Atol: 1e-6})
		makeRuns()
		a := runner.batch.method.(*adaptive)
		instructions := len(a.explicit.rk.k[1].plain)
		if a.steps > limit.steps || instructions > limit.operations || a.run.lanes < 2*simd.Line {
			t.Errorf("%s takes %d steps of %d instructions a stage, in %d lanes", name, a.steps, instructions, a.run.lanes)
		}
	}
}
