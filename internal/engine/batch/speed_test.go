package batch_test

import (
	"testing"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/lang/load"
)

// BenchmarkSweep is the workloads of bench/ without their output, for profiling. An operation is one run.
func BenchmarkSweep(b *testing.B) {
	for _, name := range []string{"town", "ages"} {
		b.Run(name, func(b *testing.B) {
			m, err := load.Model("../../../bench/" + name + ".epi")
			must(b, err)
			job := &batch.Job{Model: m.Model, Scenarios: m.Scenarios, Measures: m.Measures, Threads: 1, Options: sim.Options{Rtol: 1e-6, Atol: 1e-6}}
			job.Design, err = batch.Sample(factors(b, m.Model, "beta", "sigma", "gamma"), b.N, 1)
			must(b, err)
			must(b, job.Prepare())
			must(b, job.Each(b.Context(), func(run batch.Run) error { return run.Err }))
		})
	}
}
