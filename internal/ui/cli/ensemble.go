package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/ui/present"
)

// repeats is the flags for the runs of a stochastic method, or of a fit's draws.
type repeats struct {
	runs, first     int
	each, estimates bool
	drawsByDefault  bool
}

const defaultDraws = 1000

func (r *repeats) register(command *cobra.Command) {
	f := command.Flags()
	f.IntVar(&r.runs, "runs", 0, "make `N` runs of a stochastic method, or with the draws of --fit, and give their mean, sd and quantiles")
	f.BoolVar(&r.each, "each", false, "give each of the --runs instead")
	f.IntVar(&r.first, "run", 1, "the `NUMBER` of the first run: with its --seed, any run can be had again alone")
	f.BoolVar(&r.estimates, "estimates", false, "with --fit, take its estimates and not its draws")
}

// apply adds the runs and their seed to a job.
func (r *repeats) apply(job *batch.Job, c *common) error {
	asked := c.flags.Changed("runs") || c.flags.Changed("run") || r.each
	switch {
	case !job.IsStochastic() && c.fit == nil && asked:
		return wrongCallf("--runs, --run and --each are for chance: add --method gillespie or --method binomial, or --fit for a fit's draws")
	case c.flags.Changed("runs") && (r.runs < 1 || r.runs > batch.MaxRuns) || r.first < 1 || r.first > batch.MaxRuns:
		return wrongCallf("--runs and --run must lie between 1 and %d", batch.MaxRuns)
	case job.IsStochastic():
		job.Seed = c.chosenSeed()
	}
	if c.fit != nil && !r.estimates && (asked || r.drawsByDefault) {
		job.Draws = c.fit.DrawsFor(job.Model)
		if !c.flags.Changed("run") {
			r.runs = cmp.Or(r.runs, min(len(job.Draws.Points), defaultDraws))
		}
	}
	job.Runs, job.FirstRun = r.runs, r.first
	if r.each {
		job.Runs = max(job.Runs, 1)
	}
	return nil
}

// averaged is the flag of a command that takes the mean of a stochastic method's runs at each point.
type averaged struct{ runs int }

func (a *averaged) register(command *cobra.Command) {
	command.Flags().IntVar(&a.runs, "runs", batch.DefaultRuns, "take the mean of `N` runs at each point: of a stochastic method, or with the draws of --fit")
}

func (a *averaged) apply(job *batch.Job, c *common) error {
	c.preferEquations(job)
	if !job.IsStochastic() && !c.flags.Changed("runs") {
		return inOneScenario(job)
	}
	return cmp.Or(inOneScenario(job), (&repeats{runs: a.runs, first: 1}).apply(job, c))
}

// summarised reports whether the output is summaries, not runs.
func (r *repeats) summarised() bool { return r.runs > 0 && !r.each }

func (r *repeats) form(long bool) present.Form {
	return present.Form{Long: long, Summarised: r.summarised()}
}

func (c *common) newEnsemble(job *batch.Job) *present.Ensemble {
	return &present.Ensemble{Job: job, Tell: func(note string) { c.note("%s", note) }}
}
