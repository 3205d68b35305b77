package cli

import (
	"context"
	"fmt"
	"os"

	"github.com/kermack/kermack/internal/cluster"
	"github.com/kermack/kermack/internal/cluster/slurm"
)

// submit has a cluster make a job's table, which has been planned here only to find its faults.
func (s *spread) submit(ctx context.Context, c *common, model string, out *output) error {
	tables := out.filesOf(tableFormats...)
	out.discard() // the wait may be long, and end in any way
	if len(tables) == 0 {
		return wrongCallf("--slurm needs a file for the table, in a folder that the nodes share: add --out runs.csv")
	}
	work := &cluster.Work{Job: s.identify(c, "seed"), Drawn: c.seedDrawn, Model: model, Snapshot: c.snapshot, Shards: s.slurm, Tell: tell}
	if c.threads > 0 {
		work.Options = []string{fmt.Sprintf("--cpus-per-task=%d", c.threads)}
	}
	for _, text := range s.sbatch {
		option, err := slurm.Option(text)
		if err != nil {
			return wrongCallf("--sbatch %q: %w", text, err)
		}
		work.Options = append(work.Options, option)
	}
	if c.seedDrawn || c.flags.Changed("seed") {
		work.Seed = &c.seed
	}
	if err := work.Open(tables[0].path); err != nil {
		return err
	}
	if c.seedDrawn { // which is now that of an earlier try, if there was one
		tellSeed(c.seed)
	}
	if s.dryRun {
		_, err := os.Stdout.WriteString(work.Script(ctx))
		return err
	}
	var line statusLine
	paths, err := work.Make(ctx, line.show)
	line.end()
	if err != nil {
		return err
	}
	if err := c.merge(ctx, paths, c.notes); err != nil {
		return err
	}
	return work.Remove()
}
