// Package cluster has Slurm make the shards of a job, in a folder that holds
// all that the tasks need and have done, so that a job can be taken up again.
package cluster

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/cluster/shard"
	"github.com/kermack/kermack/internal/cluster/slurm"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/text/shell"
)

// Work is a job to be made in shards.
type Work struct {
	Job      shard.Job // without its seed
	Model    string
	Snapshot *load.Snapshot
	Shards   int
	Seed     *uint64  // if it has one
	Drawn    bool     // the seed was, so Open replaces it with that of an earlier try
	Options  []string // for sbatch
	Tell     func(format string, args ...any)

	array slurm.Array
}

// What the folder holds, beside K.csv and K.log for each shard.
const (
	programFile  = "kermack"
	inputsFolder = "inputs"
	seedFile     = "seed" // empty if there is none. It is written last, so that it marks a folder as ready
)

const folderMark = ".slurm-"

// Open finds the folder for the work, beside the file that it is to make. It writes nothing.
func (w *Work) Open(result string) error {
	result, err := filepath.Abs(result)
	if err != nil {
		return err
	}
	identity := fmt.Appendf(nil, "%q %q %d", w.Job, w.Model, w.Shards)
	w.array = arrayIn(fmt.Sprintf("%s%s%.4x", result, folderMark, sha256.Sum256(identity)))
	words := append([]string{"./" + programFile, w.Job.Command, "--snapshot=" + inputsFolder}, w.Job.Flags...)
	if w.Seed != nil {
		// To give the seed that was drawn is the same job, and to give another is not.
		switch earlier, err := w.earlierSeed(); {
		case w.Drawn && err == nil:
			*w.Seed = earlier
		case !w.Drawn && (err != nil || earlier != *w.Seed):
			w.array = arrayIn(fmt.Sprintf("%s%s%.4x", result, folderMark, sha256.Sum256(fmt.Append(identity, " ", *w.Seed))))
		}
		words = append(words, fmt.Sprintf("--seed=%d", *w.Seed))
	}
	w.array.Options = w.Options
	w.array.Command = fmt.Sprintf(`%s \
  --threads="${SLURM_CPUS_PER_TASK:-1}" --shard="$SLURM_ARRAY_TASK_ID/%d" --out="$SLURM_ARRAY_TASK_ID.csv" -- %s`,
		shell.Line(words...), w.Shards, shell.Word(w.Model))
	w.tellOfOthers(filepath.Base(result) + folderMark)
	return nil
}

func arrayIn(folder string) slurm.Array {
	return slurm.Array{Name: fmt.Sprintf("kermack-%.4x", sha256.Sum256([]byte(folder))), Folder: folder}
}

func (w *Work) path(name string) string { return filepath.Join(w.array.Folder, name) }

func (w *Work) shard(k int) string { return w.path(strconv.Itoa(k) + ".csv") }

func (w *Work) earlierSeed() (uint64, error) {
	text, err := os.ReadFile(w.path(seedFile))
	if err != nil {
		return 0, err
	}
	return strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64)
}

func (w *Work) tellOfOthers(prefix string) {
	beside, own := filepath.Split(w.array.Folder)
	entries, _ := os.ReadDir(beside) // only for the note
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) && entry.Name() != own {
			w.Tell("note: %s holds unfinished work with another model, data, flags or number of tasks, and is not used; "+
				"if its tasks are still queued, scancel --name=%s ends them", entry.Name(), arrayIn(filepath.Join(beside, entry.Name())).Name)
		}
	}
}

// Script is what would make the shards that are not there yet, or "" if they all are.
func (w *Work) Script(ctx context.Context) string {
	missing := w.those(func(k int) bool { return !w.isWhole(ctx, k) })
	if len(missing) < w.Shards {
		w.Tell("note: %s holds %d of the %d shards", w.array.Folder, w.Shards-len(missing), w.Shards)
	}
	if missing == nil {
		return ""
	}
	return w.array.Script(missing)
}

// those lists the numbers of the shards that pass a test.
func (w *Work) those(test func(k int) bool) (numbers []int) {
	for k := 1; k <= w.Shards; k++ {
		if test(k) {
			numbers = append(numbers, k)
		}
	}
	return numbers
}

// prepare fills the folder, unless an earlier try has. It takes a copy of the program too,
// which might else be upgraded meanwhile, or lie where the nodes cannot see it.
func (w *Work) prepare() error {
	if _, err := os.Stat(w.path(seedFile)); err == nil {
		return nil
	}
	if err := w.Snapshot.Save(w.path(inputsFolder)); err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	if err := os.WriteFile(w.path(programFile), program, 0o777); err != nil {
		return err
	}
	seed, err := table.Create(w.path(seedFile))
	if err != nil {
		return err
	}
	defer seed.Discard()
	if w.Seed != nil {
		if _, err := fmt.Fprintln(seed, *w.Seed); err != nil {
			return err
		}
	}
	return seed.Commit()
}

// Make runs the tasks that are needed, and returns the paths of all the shards.
// If ctx ends, it cancels them. show is told how they are getting on.
func (w *Work) Make(ctx context.Context, show func(status string)) (paths []string, err error) {
	if err := slurm.Installed(); err != nil {
		return nil, err
	}
	var queue slurm.Queue
	if err = w.submit(ctx); err == nil {
		queue, err = w.array.Wait(ctx, func(q slurm.Queue) { show(w.status(q)) })
	}
	if ctx.Err() != nil {
		return nil, cmp.Or(w.array.Cancel(), errors.New("interrupted, and the tasks are cancelled; the same command runs what is missing"))
	}
	if err == nil {
		err = w.collect(ctx, queue)
	}
	for k := range w.Shards {
		paths = append(paths, w.shard(k+1))
	}
	return paths, err
}

func (w *Work) submit(ctx context.Context) error {
	if err := w.array.Fits(ctx, w.Shards); err != nil {
		return fmt.Errorf("%w: take fewer, and give each more --threads", err)
	}
	queue, err := w.array.Queue(ctx) // before the shards are looked for, so that a task cannot slip between
	if err != nil {
		return err
	}
	active := w.those(func(k int) bool { return !queue[k].HasEnded() })
	missing := w.those(func(k int) bool { return queue[k].HasEnded() && !w.isWhole(ctx, k) })
	if len(missing) < w.Shards {
		w.Tell("taking up the work in %s: of %d shards, %d are done and %d under way", w.array.Folder, w.Shards, w.Shards-len(missing)-len(active), len(active))
	}
	if missing == nil {
		return nil
	}
	if err := cmp.Or(ctx.Err(), w.prepare()); err != nil {
		return err
	}
	for _, k := range missing { // what an earlier try left must not pass for this one's
		_, _ = os.Remove(w.shard(k)), os.Remove(w.array.Log(k))
	}
	job, err := w.array.Submit(ctx, missing)
	switch {
	case err == nil && job == 0:
		w.Tell("submitted --array=%s; Ctrl-C cancels it", slurm.Ranges(missing))
	case err == nil:
		w.Tell("submitted --array=%s as job %d; Ctrl-C cancels it", slurm.Ranges(missing), job)
	case len(missing) == w.Shards && ctx.Err() == nil:
		_, _ = w.array.Cancel(), w.Remove() // sbatch may have timed out with the job queued; the folder holds only copies
	}
	return err
}

func (w *Work) isWhole(ctx context.Context, k int) bool {
	s, err := shard.Open(ctx, w.shard(k))
	return err == nil && s.Part == shard.Part{K: k, N: w.Shards}
}

// Remove deletes the folder.
func (w *Work) Remove() error { return os.RemoveAll(w.array.Folder) }
