package cli

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/engine/sim"
	"github.com/kermack/kermack/internal/epi/fit"
	"github.com/kermack/kermack/internal/epi/ngm"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/lang/model"
	"github.com/kermack/kermack/internal/ui/present"
	"github.com/kermack/kermack/internal/ui/wording"
)

// common is the flags of every command that takes a model.
type common struct {
	flags *pflag.FlagSet

	scenarios, settings []string
	to, method, step    string
	rtol, atol          float64
	seed                uint64
	seedDrawn           bool
	threads             int
	fitPath             string
	outFlags

	fit      *fit.Fit // once opened
	inputs   []string // the files that are read
	fitFile  load.File
	notes    []string       // those that were told
	snapshot *load.Snapshot // only for a job that is shared among machines
}

func (c *common) register(command *cobra.Command, outs string) {
	f := command.Flags()
	c.flags, f.SortFlags = f, false
	f.StringSliceVar(&c.scenarios, "scenario", nil, "the `NAMES` of scenarios, with commas between, or all (default base)")
	f.StringArrayVar(&c.settings, "set", nil, "give a parameter another value, as `NAME=VALUE`: beta=2/3, 'mu[high]=0.002' (repeatable)")
	f.StringVar(&c.fitPath, "fit", "", "start from the estimates in a `FILE` that fit --out fit.json wrote")
	f.StringVar(&c.to, "to", "", "end at this `TIME` or date")
	f.StringVar(&c.method, "method", "", "the `METHOD`: "+strings.Join(model.Methods, ", ")+" (default: the model's, or ode)")
	f.StringVar(&c.step, "step", "", fmt.Sprintf("the step of a fixed-step method, in `DAYS` (default: the model's, or %g; binomial chooses its own)", sim.DefaultStep))
	f.Float64Var(&c.rtol, "rtol", sim.DefaultRtol, "the relative `TOLERANCE` of ode and stiff")
	f.Float64Var(&c.atol, "atol", 0, fmt.Sprintf("the absolute `TOLERANCE` of ode and stiff (default: %g, and lower where a state dwindles)", sim.DefaultAtol))
	f.Uint64Var(&c.seed, "seed", 0, "the `SEED` of random draws (default: a new one, which is printed)")
	f.IntVar(&c.threads, "threads", 0, "use `N` threads (default: all cores)")
	c.outFlags.register(command, outs)
}

// open loads a model and opens the command's output, which the caller must discard.
func (c *common) open(ctx context.Context, name string, moreFormats ...string) (*model.Model, *output, error) {
	loaded, err := c.load(ctx, name)
	if err != nil {
		return nil, nil, err
	}
	c.inputs = append(c.inputs, loaded.Paths...)
	out, err := c.openOutput(c.inputs, moreFormats...)
	return loaded.Model, out, err
}

// load reads a model, tells its warnings, and applies --fit and --set.
func (c *common) load(ctx context.Context, name string) (*load.Loaded, error) {
	loaded, err := c.snapshot.Model(name)
	if err != nil {
		return nil, err
	}
	for _, warning := range loaded.Warnings {
		tell("%s", warning.Say(wording.Flags))
	}
	if c.fitPath != "" {
		if loaded.Model, err = c.openFit(ctx, loaded.Model); err != nil {
			return nil, err
		}
	}
	before := loaded.Model
	for _, setting := range c.settings {
		if loaded.Model, err = loaded.Set("--set", setting); err != nil {
			return nil, wrongCall{err}
		}
	}
	c.noteAll(present.OutOfRange(before, loaded.Model, "--set"))
	return loaded, nil
}

// job turns the flags into a job that asks for nothing yet.
func (c *common) job(m *model.Model) (*batch.Job, error) {
	job := &batch.Job{Model: m, Threads: c.threads, Options: sim.Options{Method: c.method, Rtol: c.rtol, Atol: c.atol}}
	var faults [3]error
	job.Scenarios, faults[0] = batch.Scenarios(m, trimmed(c.scenarios))
	if c.flags.Changed("to") {
		job.End = new(float64)
		*job.End, faults[1] = m.Number("--to", c.to)
	}
	if c.flags.Changed("step") {
		job.Step, faults[2] = m.Number("--step", c.step)
	}
	if err := errors.Join(faults[:]...); err != nil {
		return nil, wrongCall{err}
	}
	for name, value := range map[string]float64{"step": job.Step, "rtol": c.rtol, "atol": c.atol, "threads": float64(c.threads)} {
		if c.flags.Changed(name) && !(value > 0) {
			return nil, wrongCallf("--%s must be above 0", name)
		}
	}
	if c.threads > 0 { // so that tables and the garbage collector keep to them too
		runtime.GOMAXPROCS(min(c.threads, runtime.NumCPU()))
	}
	if c.fit != nil {
		c.followFit(job)
	}
	return job, nil
}

// prepare settles a job, and tells of flags that will do nothing.
func (c *common) prepare(job *batch.Job) error {
	if err := ngm.DeriveRt(job); err != nil {
		return err
	}
	if err := job.Prepare(); err != nil {
		return wrongCall{err}
	}
	plan := job.Plans[0]
	for _, name := range []string{"step", "rtol", "atol"} {
		if c.flags.Changed(name) && (name == "step" && !plan.IsFixed() || name != "step" && !plan.IsAdaptive()) {
			c.note("--%s does nothing for the method %s", name, plan.Method)
		}
	}
	c.noteAll(plan.Remarks.Say(wording.Flags))
	if slices.ContainsFunc(job.Series, func(s model.Series) bool { return s.Moved }) && plan.Times[0] > plan.Time.Start {
		c.note("a flow's column counts from the row before, so it is 0 in the first row: add the start to --at to count from there")
	}
	c.noteAll(present.Overruled(job, "the command line or the fit"))
	return nil
}

// ask answers a question about a job, with a bar for its progress.
func (c *common) ask(ctx context.Context, job *batch.Job, q batch.Question, out *output) error {
	if err := q.Design(); err != nil {
		return wrongCall{err}
	}
	if err := c.prepare(job); err != nil {
		return err
	}
	defer showProgress(q.Progress, out)()
	return q.Answer(ctx)
}

// registerForOneScenario is register, for a command that then asks inOneScenario.
func (c *common) registerForOneScenario(command *cobra.Command, outs string) {
	c.register(command, outs)
	c.flags.Lookup("scenario").Usage = "the `NAME` of a scenario (default base)"
}

// inOneScenario refuses a job of several scenarios.
func inOneScenario(job *batch.Job) error {
	if len(job.Scenarios) > 1 {
		return wrongCallf("this command takes one --scenario at a time")
	}
	return nil
}

// preferEquations has a model that is stochastic by default follow its equations, unless a flag asks for chance.
func (c *common) preferEquations(job *batch.Job) {
	if job.IsStochastic() && c.method == "" && !c.flags.Changed("runs") {
		job.Method = "ode"
		c.note("this follows the model's equations, not its method %s", job.Model.Method)
	}
}

// chosenSeed returns --seed, or else draws a seed and tells it.
func (c *common) chosenSeed() uint64 {
	if !c.flags.Changed("seed") && !c.seedDrawn {
		c.seed, c.seedDrawn = rand.Uint64N(1e9), true
		if c.snapshot == nil { // shards agree on theirs in another way
			tellSeed(c.seed)
		}
	}
	return c.seed
}

func tellSeed(seed uint64) { tell("seed %d (--seed %[1]d repeats this)", seed) }

func (c *common) noteAll(notes []string) {
	c.notes = append(c.notes, notes...)
	tellNotes(notes)
}

// note tells a note, and keeps it for a report or a shard.
func (c *common) note(format string, args ...any) { c.noteAll([]string{fmt.Sprintf(format, args...)}) }

// warn is note, for what should stop someone from relying on the result.
func (c *common) warn(format string, args ...any) {
	c.notes = append(c.notes, fmt.Sprintf(format, args...))
	tell("warning: "+format, args...)
}

func trimmed(texts []string) []string {
	for i := range texts {
		texts[i] = strings.TrimSpace(texts[i])
	}
	return texts
}

func tellNotes(notes []string) {
	for _, note := range notes {
		tell("note: %s", note)
	}
}
