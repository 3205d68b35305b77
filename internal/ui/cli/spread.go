package cli

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kermack/kermack/internal/cluster/shard"
	"github.com/kermack/kermack/internal/engine/batch"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/text/human"
	"github.com/kermack/kermack/internal/ui/present"
)

// spread is the flags that share a job among machines.
type spread struct {
	shard    string
	slurm    int
	sbatch   []string
	dryRun   bool
	snapshot string

	command string
	part    shard.Part
}

// ofPlace are the flags that say where and how a table is made, and cannot change it.
var ofPlace = []string{"out", "format", "threads", "shard", "slurm", "sbatch", "dry-run", "snapshot"}

var errNoChart = wrongCallf("shards hold a table, and give no chart: draw that from fewer runs on one machine")

func (s *spread) register(command *cobra.Command) {
	f := command.Flags()
	s.command = command.Name()
	f.StringVar(&s.shard, "shard", "", "make only slice `K/N` of the table, as CSV for merge to join")
	f.IntVar(&s.slurm, "slurm", 0, "make the table on a Slurm cluster, as an array of `N` tasks")
	f.StringArrayVar(&s.sbatch, "sbatch", nil, "with --slurm, an `OPTION` for sbatch: partition=short, time=2:00:00, account=epi (repeatable)")
	f.BoolVar(&s.dryRun, "dry-run", false, "with --slurm, print the script and submit nothing")
	f.StringVar(&s.snapshot, "snapshot", "", "read the copies of the files that --slurm has put in a `FOLDER`")
	f.Lookup("snapshot").Hidden = true
}

func (s *spread) isOn() bool { return s.part.N > 0 || s.slurm > 0 }

// check settles the flags, before any file is read.
func (s *spread) check(c *common) (err error) {
	switch given := c.flags.Changed; {
	case given("shard") && given("slurm"):
		return wrongCallf("--slurm makes the shards by itself: leave out --shard")
	case !given("slurm") && (given("sbatch") || s.dryRun):
		return wrongCallf("--sbatch and --dry-run are for --slurm")
	case given("slurm") && (s.slurm < 1 || s.slurm > shard.Most):
		return wrongCallf("--slurm takes a number of tasks, from 1 to %d", shard.Most)
	case given("shard"):
		if s.part, err = shard.ParsePart(s.shard); err != nil {
			return wrongCallf("--shard %s: %w", s.shard, err)
		}
	}
	if !s.isOn() {
		return nil
	}
	if c.asksForChart() || slices.ContainsFunc([]string{"plot", "phase", "log", "panels"}, c.flags.Changed) {
		return errNoChart
	}
	c.snapshot = &load.Snapshot{Folder: s.snapshot}
	return nil
}

// slice narrows a planned job, and its output, to the shard that was asked for. A summary's runs stay together.
func (s *spread) slice(c *common, job *batch.Job, summarised bool, out *output) error {
	switch {
	case s.part.N == 0:
		return nil
	case !out.hasTables() || slices.ContainsFunc(out.places(), func(p place) bool { return p.format != table.CSV }):
		return wrongCallf("a shard is CSV: give --out part%d.csv or --format csv, and merge then writes any format", s.part.K)
	case c.seedDrawn:
		return wrongCallf("the shards of a job must share a seed: give each the same --seed")
	}
	together := 1
	if summarised {
		together = job.Runs
	}
	from, to := s.part.Of(job.Len() / together)
	job.Slice = &batch.Slice{From: from * together, To: to * together}
	out.shard = &shard.Label{Part: s.part, Job: s.identify(c), Architecture: runtime.GOARCH}
	return nil
}

// identify gathers all that decides a command's table.
func (s *spread) identify(c *common, except ...string) shard.Job {
	job := shard.Job{Version: release(), Inputs: c.snapshot.Digest(), Command: s.command}
	for _, f := range givenFlags(c.flags, slices.Concat(ofPlace, except)...) {
		job.Flags = append(job.Flags, "--"+f.name+"="+f.value)
	}
	return job
}

// A givenFlag is one use of a flag.
type givenFlag struct{ name, value string }

// givenFlags lists the flags of a command line, but for some, in the order of their names.
func givenFlags(flags *pflag.FlagSet, except ...string) (given []givenFlag) {
	flags.Visit(func(f *pflag.Flag) {
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		if f.Value.Type() == "stringSlice" {
			values = []string{strings.Join(values, ",")}
		}
		for _, value := range values {
			if !slices.Contains(except, f.Name) {
				given = append(given, givenFlag{f.Name, value})
			}
		}
	})
	slices.SortStableFunc(given, func(a, b givenFlag) int { return strings.Compare(a.name, b.name) })
	return given
}

// commitShard ends a shard, with what merge is to tell again.
func (o *output) commitShard(notes []string, troubles present.Troubles) error {
	o.shard.Notes, o.shard.Troubles = notes, troubles
	return o.commit(func() string {
		return fmt.Sprintf("shard %s: %s, from %s\n", o.shard.Part, human.Count(o.shard.Rows, "row"), human.Count(troubles.Runs, "run"))
	})
}

// tellTroubles tells what went wrong in some runs, and fails if they all did.
func tellTroubles(t present.Troubles) error {
	for _, line := range t.Lines() {
		tell("%s", line)
	}
	return t.Err()
}
